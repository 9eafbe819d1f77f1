using Stormline.Optimization;
using Stormline.Studies.Impact.Records;
using Stormline.Studies.Networks;
using Stormline.Studies.Results;

namespace Stormline.Studies.Impact;

/// <summary>The objective is the mean of <see cref="CustomerMinutes"/>.</summary>
internal sealed record ImpactResult : StudyResult<ImpactRequest>
{
    /// <summary>Those of the feeder.</summary>
    public required double Customers { get; init; }

    /// <summary>How many storms the figures rest on.</summary>
    public required int StormCount { get; init; }

    public required Spread PeakOutShare { get; init; }

    public required Spread PolesDown { get; init; }

    public required Spread SpansDown { get; init; }

    public required Spread CrewHours { get; init; }

    public required Spread HoursToHalf { get; init; }

    public required Spread HoursToTenth { get; init; }

    public required Spread CustomerMinutes { get; init; }

    /// <summary>With <c>observed</c>, how near the replay comes.</summary>
    public Agreement? Agreement { get; init; }

    public Calibration? Calibration { get; init; }

    /// <summary>With <c>observed</c>, in the table's order.</summary>
    public IReadOnlyList<PlaceImpact>? Places { get; init; }

    /// <summary>This and the fields below are empty with <c>observed</c>.</summary>
    public IReadOnlyList<HourOut> Timeline { get; init; } = [];

    public IReadOnlyList<StormImpact> Storms { get; init; } = [];

    /// <summary>The lines that fail in any storm, the likeliest first.</summary>
    public IReadOnlyList<LineRisk> Lines { get; init; } = [];

    public FeederOutline? Feeder { get; init; }
}

/// <summary>A mean, and the band that holds the middle four fifths of the storms.</summary>
internal sealed record Spread(double Mean, double P10, double P90)
{
    /// <param name="weightOf">Weights need not sum to 1.</param>
    public static Spread Of<T>(IReadOnlyList<T> items, Func<T, double> valueOf, Func<T, double> weightOf)
    {
        var total = items.Sum(weightOf);
        var (values, chances) = (items.Select(valueOf).ToList(), items.Select(item => weightOf(item) / total).ToList());
        var mean = Math.Clamp(Risk.Cvar(values, chances, alpha: 0), values.Min(), values.Max());
        return new Spread(mean, Risk.ValueAtRisk(values, chances, 0.1), Risk.ValueAtRisk(values, chances, 0.9));
    }

    public bool Holds(double value) => P10 <= value && value <= P90;
}

/// <param name="Hour">From the start of the storm.</param>
internal sealed record HourOut(double Hour, Spread OutShare);

/// <param name="Chance">That the line fails in a storm.</param>
/// <param name="CustomersBeyond">Those that are fed through it.</param>
internal sealed record LineRisk(string Line, double Chance, double CustomersBeyond);

/// <summary>What one storm does. Hours count from the peak.</summary>
internal sealed record StormImpact(
    string Name,
    double Probability,
    double? PeakGustMph,
    double PeakOutShare,
    double PolesDown,
    double SpansDown,
    double CrewHours,
    double HoursToHalf,
    double HoursToTenth,
    double CustomerMinutes
);
