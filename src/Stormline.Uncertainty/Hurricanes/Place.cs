namespace Stormline.Uncertainty.Hurricanes;

/// <summary>In degrees. South and west are negative. The earth is taken as flat: only nearby places matter.</summary>
internal readonly record struct Place(double Latitude, double Longitude)
{
    public const double KmPerDegree = 111.195;

    public Offset WayTo(Place other) =>
        new(
            Math.IEEERemainder(other.Longitude - Longitude, 360)
                * KmPerDegree
                * Math.Cos(double.DegreesToRadians((Latitude + other.Latitude) / 2)),
            (other.Latitude - Latitude) * KmPerDegree
        );

    public Place Moved(Offset way)
    {
        var latitude = Latitude + (way.NorthKm / KmPerDegree);
        var kmPerDegreeEast = KmPerDegree * Math.Cos(double.DegreesToRadians((Latitude + latitude) / 2));
        return new(latitude, Longitude + (way.EastKm / kmPerDegreeEast));
    }
}

/// <summary>The way from one place to another nearby.</summary>
internal readonly record struct Offset(double EastKm, double NorthKm)
{
    public double DistanceKm() => Math.Sqrt((EastKm * EastKm) + (NorthKm * NorthKm));

    /// <summary>Clockwise from north.</summary>
    public double BearingRad() => Math.Atan2(EastKm, NorthKm);

    public Offset Plus(Offset more) => new(EastKm + more.EastKm, NorthKm + more.NorthKm);

    /// <summary>The same way, as seen when facing a bearing.</summary>
    public (double AheadKm, double RightKm) Facing(double bearingRad)
    {
        var (sin, cos) = Math.SinCos(bearingRad);
        return ((EastKm * sin) + (NorthKm * cos), (EastKm * cos) - (NorthKm * sin));
    }

    public Offset Towards(Offset end, double share) =>
        new(double.Lerp(EastKm, end.EastKm, share), double.Lerp(NorthKm, end.NorthKm, share));

    /// <summary>The share of the straight way to another point at which it comes nearest to the origin.</summary>
    public double NearestShare(Offset end)
    {
        var way = new Offset(end.EastKm - EastKm, end.NorthKm - NorthKm);
        return way == default ? 0 : Math.Clamp(-Facing(way.BearingRad()).AheadKm / way.DistanceKm(), 0, 1);
    }
}
