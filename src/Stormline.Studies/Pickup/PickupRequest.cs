using System.ComponentModel.DataAnnotations;
using Stormline.Optimization.Progress;
using Stormline.Studies.Equipment;
using Stormline.Studies.Networks;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Pickup;

/// <summary>In what order to pick up load after a blackout, without losing frequency.</summary>
internal sealed record PickupRequest : StudyRequest
{
    public int Seed { get; init; } = 1;

    /// <summary>The OpenDSS master file.</summary>
    public required string Feeder { get; init; }

    public string? Coordinates { get; init; }

    public PickupLoads Loads { get; init; } = new();

    [Range(1, 96)]
    public int Steps { get; init; } = 6;

    [Range(0.001, 24.0)]
    public double StepHours { get; init; } = 0.25;

    public IReadOnlyList<MicrogridRoot> Microgrids { get; init; } = [];

    /// <summary>The first in each island holds its voltage.</summary>
    public IReadOnlyList<PickupGenerator> Generators { get; init; } = [];

    public IReadOnlyList<PickupBattery> Storage { get; init; } = [];

    public IReadOnlyList<PickupRenewable> Wind { get; init; } = [];

    public IReadOnlyList<PickupRenewable> Solar { get; init; } = [];

    /// <summary>The net load that one step may add, as a share of the kW of generators and discharging batteries.</summary>
    [Range(0.0, 10.0, MinimumIsExclusive = true)]
    public double FrequencyResponse { get; init; } = 0.16;

    public ColdLoad ColdLoad { get; init; } = new();

    public ForecastError ForecastError { get; init; } = new();

    public PickupScenarios Scenarios { get; init; } = new();

    public PickupRisk Risk { get; init; } = new();

    public VoltageOptions Voltage { get; init; } = new();

    public PickupPrices Prices { get; init; } = new();

    public PickupFaults Faults { get; init; } = new();

    [MinLength(1, ErrorMessage = "Name at least one strategy.")]
    public IReadOnlyList<Strategy> Strategies { get; init; } = Enum.GetValues<Strategy>();

    public AdmmOptions Admm { get; init; } = new();

    public SolveOptions Solve { get; init; } = new();

    public override StopRule StopRule() => Solve.ToStopRule();
}

internal enum Strategy
{
    /// <summary>Keeps the frequency limit at the forecast only.</summary>
    Unlimited,
    Centralized,
    Distributed,
}

internal sealed record PickupLoads
{
    /// <summary>A table with the columns <c>load</c> and <c>priority</c>. A load that is left out has priority 1.</summary>
    public string? Priorities { get; init; }

    [NotNegative]
    public double CriticalPriority { get; init; } = 3;
}

/// <summary>The part of the normal tree below a bus, less the microgrids below it.</summary>
internal sealed record MicrogridRoot
{
    public required string Name { get; init; }

    public required string Root { get; init; }
}

internal abstract record PickupUnit
{
    public required string Name { get; init; }

    public required string Bus { get; init; }

    [Range(0.0, 1e6, MinimumIsExclusive = true)]
    public required double Kw { get; init; }
}

internal sealed record PickupGenerator : PickupUnit
{
    /// <summary>Given or taken. Three quarters of its kW when left out.</summary>
    [Range(0.0, 1e6)]
    public double? Kvar { get; init; }

    /// <summary>Up or down, in one step. Its whole kW when left out.</summary>
    [NotNegative]
    public double? RampKw { get; init; }

    /// <summary>What it holds, if it is the first generator of its island.</summary>
    [Range(0.5, 1.5)]
    public double VoltagePu { get; init; } = 1;
}

internal sealed record PickupBattery : PickupUnit
{
    [Positive]
    public required double Kwh { get; init; }

    [Range(0.0, 1.0)]
    public double Soc { get; init; } = 1;

    [Range(0.01, 1.0)]
    public double Efficiency { get; init; } = Battery.UsualEfficiency;
}

internal sealed record PickupRenewable : PickupUnit
{
    /// <summary>One for each step.</summary>
    public required IReadOnlyList<double> ForecastKw { get; init; }

    /// <summary>Given or taken. A third of its kW when left out.</summary>
    [Range(0.0, 1e6)]
    public double? Kvar { get; init; }
}

/// <summary>In the step of its pickup, a load takes share × extra more.</summary>
internal sealed record ColdLoad
{
    [Range(0.0, 1.0)]
    public double Share { get; init; } = 0.4;

    [Range(0.0, 20.0)]
    public double Extra { get; init; } = 0.5;
}

/// <summary>Standard deviations as shares of the forecast, and the correlation between any two errors.</summary>
internal sealed record ForecastError
{
    [Range(0.0, 1.0)]
    public double Load { get; init; } = 0.05;

    [Range(0.0, 1.0)]
    public double Wind { get; init; } = 0.15;

    [Range(0.0, 1.0)]
    public double Solar { get; init; } = 0.1;

    [Range(0.0, 1.0)]
    public double Correlation { get; init; } = 0.5;
}

internal sealed record PickupScenarios
{
    [Range(1, 100_000)]
    public int Count { get; init; } = 1000;

    [Range(1, 100_000)]
    public int ReduceTo { get; init; } = 20;

    /// <summary>The samples behind the risk index, none of which is used in planning.</summary>
    [Range(1, 100_000)]
    public int Fresh { get; init; } = 2000;
}

internal sealed record PickupRisk
{
    /// <summary>The mean of the worst <c>1 - alpha</c> of load steps must keep the frequency limit.</summary>
    [Range(0.0, 1.0, MaximumIsExclusive = true)]
    public double Alpha { get; init; } = 0.9;
}

internal sealed record PickupPrices
{
    [Range(0.0, 1e6)]
    public double CriticalLoadPerKwh { get; init; } = 1.5;

    [Range(0.0, 1e6)]
    public double LoadPerKwh { get; init; } = 1;

    [Range(0.0, 1e6)]
    public double GenerationPerKwh { get; init; } = 0.1;

    /// <summary>For one step of a tap, or one switching of a capacitor.</summary>
    [Range(0.0, 1e6)]
    public double Operation { get; init; } = 0.01;
}

internal sealed record PickupFaults
{
    /// <summary>Each keeps its zone dark.</summary>
    public IReadOnlyList<string> Lines { get; init; } = [];

    /// <summary>The microgrids whose controllers have failed. They stay dark.</summary>
    public IReadOnlyList<string> Controllers { get; init; } = [];

    /// <summary>The ties open, and each microgrid restores itself.</summary>
    public bool CommunicationLost { get; init; }
}

internal sealed record AdmmOptions
{
    /// <summary>Half with the integers relaxed, and half with them projected.</summary>
    [Range(2, 2000)]
    public int MaxIterations { get; init; } = 40;

    /// <summary>For every residual, as a share of the load that the generators allow in one step.</summary>
    [Range(0.0, 1.0)]
    public double Tolerance { get; init; } = 0.002;

    /// <summary>At the start, as a multiple of what that load is worth for one step.</summary>
    [Range(0.001, 1000.0)]
    public double Penalty { get; init; } = 10;
}
