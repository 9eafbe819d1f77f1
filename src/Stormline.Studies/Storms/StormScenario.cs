using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Studies.Storms;

/// <summary>A line as a storm meets it. Cables and switches have no poles.</summary>
internal sealed record ExposedLine(string Name, int Poles, double SpanFt)
{
    public double OverheadFt { get; init; } = Poles * SpanFt;

    /// <summary>Where it stands, from the feeder's centre.</summary>
    public Offset Offset { get; init; }

    /// <summary>Its place in <see cref="PoleType.All"/>. Null where <c>poles.existing</c> serves.</summary>
    public int? ExistingType { get; init; }

    /// <summary>Null where <c>poles.ageYears</c> serves.</summary>
    public double? AgeYears { get; init; }

    /// <summary>Null where <c>poles.trees</c> serves.</summary>
    public double? Trees { get; init; }

    public bool IsOverhead => OverheadFt > 0;
}

/// <summary>A line fails if it stands on this pole type.</summary>
/// <param name="Line">Its place in the list of <see cref="ExposedLine"/>.</param>
/// <param name="PoleType">Its place in <see cref="Storms.PoleType.All"/>.</param>
/// <param name="RepairH">One crew's hours of work, which cannot start before the storm ends.</param>
internal sealed record LineFailure(int Line, int PoleType, double FailedH, double RepairH, int PolesDown)
{
    /// <summary>With the span of each broken pole. A damage file tells of no others.</summary>
    public int SpansDown { get; init; } = PolesDown;
}

/// <summary>What a sampled storm was like.</summary>
/// <param name="HeadingDeg">Its direction of travel, clockwise from north.</param>
/// <param name="LandfallOffsetKm">How far to the right of the feeder it landed, as seen from the sea.</param>
internal sealed record StormSummary(
    double DeficitHpa,
    double SpeedMs,
    double HeadingDeg,
    double LandfallOffsetKm,
    double PeakGustMph
);

/// <summary>
/// One storm's damage on every pole type, and the load while it lasts. Hours count from the storm's start.
/// </summary>
internal sealed record StormScenario(
    string Name,
    double Probability,
    double StormEndH,
    IReadOnlyList<LineFailure> Failures
)
{
    /// <summary>Null for a scenario from a damage file.</summary>
    public StormSummary? Storm { get; init; }

    /// <summary>
    /// The solar time of day at which it starts. Null where neither a forecast nor a load shape says.
    /// </summary>
    public int? StartHour { get; init; }

    /// <summary>The load level of each hour, which repeats. Empty when loads stay nominal.</summary>
    public IReadOnlyList<double> Levels { get; init; } = [];

    /// <summary>Each load's own factor. Empty when loads stay nominal.</summary>
    public IReadOnlyList<double> Multipliers { get; init; } = [];

    public double LevelAt(double hour) => Levels.Count == 0 ? 1 : Levels[(int)(Math.Max(0, hour) % Levels.Count)];

    public double MultiplierOf(int load) => Multipliers.Count == 0 ? 1 : Multipliers[load];
}
