using System.ComponentModel.DataAnnotations;
using Stormline.Studies.Equipment;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Islanding;

/// <summary>How to switch a microgrid through an outage of unknown length.</summary>
internal sealed record IslandingRequest : StudyRequest
{
    public const int MostSteps = 1000;

    public int Seed { get; init; } = 1;

    /// <summary>The probability that the outage lasts exactly 1, 2, 3... steps.</summary>
    [Range(0.0, 1.0)]
    [MinLength(1)]
    [MaxLength(MostSteps)]
    public required IReadOnlyList<double> DurationProbabilities { get; init; }

    /// <summary>Used for the battery's energy and for labels. It does not enter a step's value.</summary>
    [Range(0.01, 24.0)]
    public double StepHours { get; init; } = 0.5;

    /// <summary>Wind counts at the output that it reaches with this probability.</summary>
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)]
    public double WindReliability { get; init; } = 0.9;

    [Range(0, 10_000)]
    public int MaxOperationsPerStep { get; init; } = 2;

    public IReadOnlyList<TypedBus> Buses { get; init; } = [];

    public IReadOnlyList<TypedLine> Lines { get; init; } = [];

    /// <summary>An OpenDSS master file, in place of <see cref="Buses"/> and <see cref="Lines"/>.</summary>
    public string? Feeder { get; init; }

    public string? Coordinates { get; init; }

    public IslandLoadOptions Loads { get; init; } = new();

    /// <summary>For a feeder: the lines that bound the microgrid. Left out, all that can be islanded is.</summary>
    public IReadOnlyList<string> IslandAt { get; init; } = [];

    /// <summary>How the feeder file's own generators, PV and storage are used.</summary>
    public FeederUnits FeederUnits { get; init; } = new();

    /// <summary>Each feeds a zone of its own. A feeder whose file has generators or batteries needs none.</summary>
    public IReadOnlyList<SourceOptions> Sources { get; init; } = [];

    public IReadOnlyList<SwitchOptions> Switches { get; init; } = [];

    /// <summary>The cost of operating a switch that has no cost of its own.</summary>
    [NotNegative]
    public double SwitchCost { get; init; }

    /// <summary>The only configurations that may be used. Left out, all are enumerated.</summary>
    [MinLength(1)]
    public IReadOnlyList<ListedConfiguration>? Configurations { get; init; }

    /// <summary>The methods to compare with the exact one. Left out, all of them when the case is small.</summary>
    public IReadOnlyList<IslandingMethod>? Methods { get; init; }

    public HedgingOptions Hedging { get; init; } = new();

    public ReplanOptions Replan { get; init; } = new();

    public BatteryOptions Battery { get; init; } = new();

    /// <summary>The time limit. The method is exact, and does not stop at a gap.</summary>
    public SolveOptions Solve { get; init; } = new();
}

internal enum IslandingMethod
{
    Exact,

    /// <summary>The paper's Method I.</summary>
    Expectation,

    /// <summary>The paper's Method II.</summary>
    Sequential,
    ProgressiveHedging,
}

internal sealed record TypedBus
{
    public required string Name { get; init; }

    [NotNegative]
    public double CriticalKw { get; init; }

    [NotNegative]
    public double CriticalWeight { get; init; } = 1;

    [NotNegative]
    public double NoncriticalKw { get; init; }

    [NotNegative]
    public double NoncriticalWeight { get; init; } = 1;

    public double? X { get; init; }

    public double? Y { get; init; }
}

internal sealed record TypedLine(string From, string To, string? Name = null);

/// <summary>The <c>loads</c> field.</summary>
internal sealed record IslandLoadOptions
{
    /// <summary>For a feeder: the table of priorities, which are the loads' weights.</summary>
    public string? Priorities { get; init; }

    /// <summary>For a feeder: the least priority that is reported as critical.</summary>
    [NotNegative]
    public double CriticalPriority { get; init; } = 3;

    /// <summary>All loads are multiplied by each step's level.</summary>
    [Range(0.0, 1000.0)]
    public IReadOnlyList<double> Levels { get; init; } = [1];
}

/// <summary>A source with a known output in each step, or wind with a forecast and its error.</summary>
internal sealed record SourceOptions
{
    public string? Name { get; init; }

    public required string Bus { get; init; }

    [NotNegative]
    public IReadOnlyList<double>? AvailableKw { get; init; }

    [NotNegative]
    public IReadOnlyList<double>? ForecastKw { get; init; }

    [NotNegative]
    public IReadOnlyList<double>? ErrorStdKw { get; init; }

    [Range(-1e12, 1e12)]
    public IReadOnlyList<double>? ErrorMeanKw { get; init; }
}

/// <summary>A switch between two typed buses, or on a line of the feeder.</summary>
internal sealed record SwitchOptions
{
    public string? Name { get; init; }

    public string? From { get; init; }

    public string? To { get; init; }

    public string? Line { get; init; }

    /// <summary>The end of the line that it sits at, which changes nothing here because no line is damaged.</summary>
    public string? At { get; init; }

    /// <summary>Its state when the grid is lost. Left out, it is closed, or as the feeder file has it.</summary>
    public bool? Closed { get; init; }

    [NotNegative]
    public double? Cost { get; init; }

    /// <summary>It stays as it is.</summary>
    public bool Locked { get; init; }
}

/// <param name="Open">The switches that are open. All others are closed.</param>
internal sealed record ListedConfiguration(IReadOnlyList<string> Open, string? Name = null);

/// <summary>Plans again when the outage has already lasted a while.</summary>
internal sealed record ReplanOptions
{
    /// <summary>The step that is about to start. The outage is known to reach it.</summary>
    [Range(1, IslandingRequest.MostSteps)]
    public int Step { get; init; } = 1;

    /// <summary>The switches that are open now, in place of each switch's <c>closed</c>.</summary>
    public IReadOnlyList<string>? Open { get; init; }
}

internal sealed record HedgingOptions
{
    /// <summary>The first penalty on every switch. Left out, each switch has half its own cost.</summary>
    [Positive]
    public double? Rho { get; init; }

    /// <summary>The penalty is multiplied by this in each iteration, which ends cycling.</summary>
    [Range(1.0, 2.0)]
    public double Growth { get; init; } = 1.2;

    [Range(1, 500)]
    public int MaxIterations { get; init; } = 100;
}

/// <summary>A battery beside each wind source, for the curve of risk over its size. It changes no plan.</summary>
internal sealed record BatteryOptions
{
    /// <summary>Left out, sizes from 0 to one that covers a large error.</summary>
    [NotNegative]
    [MaxLength(50)]
    public IReadOnlyList<double>? SizesKwh { get; init; }

    /// <summary>Left out, its power is no limit.</summary>
    [NotNegative]
    public double? Kw { get; init; }

    [Range(0.0, 1.0)]
    public double Soc { get; init; } = 1;

    /// <summary>Each way.</summary>
    [Range(0.01, 1.0)]
    public double Efficiency { get; init; } = Battery.UsualEfficiency;

    /// <summary>Between the forecast errors of one step and the next.</summary>
    [Range(0.0, 1.0)]
    public double ErrorCorrelation { get; init; }

    [Range(100, 100_000)]
    public int Samples { get; init; } = 20_000;
}
