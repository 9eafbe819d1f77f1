namespace Stormline.Uncertainty.Forecasts;

/// <summary>How far from the eye a wind reaches in each quadrant, in nautical miles. 0 where it is absent.</summary>
internal readonly record struct Reach(double NorthEast, double SouthEast, double SouthWest, double NorthWest)
{
    public const int Quadrants = 4;
    public const double KmPerNm = 1.852;

    /// <param name="quadrant">Clockwise from the north-east, which is 0.</param>
    public double Km(int quadrant) =>
        KmPerNm
        * quadrant switch
        {
            0 => NorthEast,
            1 => SouthEast,
            2 => SouthWest,
            _ => NorthWest,
        };
}

/// <summary>What a track says of a storm's size. A wind with no reach in any quadrant counts as not reported.</summary>
internal readonly record struct WindRadii(Reach Of34Kt, Reach Of50Kt, Reach Of64Kt)
{
    /// <summary>The reported winds that a storm with this maximum can have, strongest first.</summary>
    public List<(double Kt, Reach Reach)> Below(double maxKt) =>
        [
            .. new (double Kt, Reach Reach)[] { (64, Of64Kt), (50, Of50Kt), (34, Of34Kt) }.Where(wind =>
                wind.Kt <= maxKt && wind.Reach != default
            ),
        ];
}
