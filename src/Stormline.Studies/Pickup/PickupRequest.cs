using System.ComponentModel.DataAnnotations;
using Stormline.Optimization.Progress;
using Stormline.Studies.Equipment;
using Stormline.Studies.Networks;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Pickup;

/// <summary>In what order to pick up load after a blackout, without losing frequency.</summary>
internal sealed record PickupRequest : StudyRequest
{
    /// <summary>Of the forecast errors, and of the search for orders.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The OpenDSS master file.</summary>
    public required string Feeder { get; init; }

    /// <summary>A file of bus positions, for the map.</summary>
    public string? Coordinates { get; init; }

    /// <summary>Which loads are critical.</summary>
    public PickupLoads Loads { get; init; } = new();

    /// <summary>How many steps the plan has.</summary>
    [Range(1, 96)]
    public int Steps { get; init; } = 6;

    /// <summary>The length of a step.</summary>
    [Range(0.001, 24.0)]
    public double StepHours { get; init; } = 0.25;

    /// <summary>The lines that bound the part to restore. Left out, all that can be islanded is.</summary>
    public IReadOnlyList<string> IslandAt { get; init; } = [];

    /// <summary>How the feeder file's own generators, PV and storage are used.</summary>
    public FeederUnits FeederUnits { get; init; } = new();

    /// <summary>The whole feeder is one microgrid when left out.</summary>
    public IReadOnlyList<MicrogridRoot> Microgrids { get; init; } = [];

    /// <summary>The first in each island holds its voltage.</summary>
    public IReadOnlyList<PickupGenerator> Generators { get; init; } = [];

    /// <summary>Batteries.</summary>
    public IReadOnlyList<PickupBattery> Storage { get; init; } = [];

    /// <summary>Wind turbines.</summary>
    public IReadOnlyList<PickupRenewable> Wind { get; init; } = [];

    /// <summary>PV systems.</summary>
    public IReadOnlyList<PickupRenewable> Solar { get; init; } = [];

    /// <summary>The net load that one step may add, as a share of the kW of the units that respond.</summary>
    [Range(0.001, 10.0)]
    public double FrequencyResponse { get; init; } = 0.16;

    /// <summary>What a load takes beyond its nominal power in the step of its pickup.</summary>
    public ColdLoad ColdLoad { get; init; } = new();

    /// <summary>How far loads, wind and sun may differ from their forecasts.</summary>
    public ForecastError ForecastError { get; init; } = new();

    /// <summary>How many samples of the forecast errors are drawn.</summary>
    public PickupScenarios Scenarios { get; init; } = new();

    /// <summary>How much of the tail must keep the frequency limit.</summary>
    public PickupRisk Risk { get; init; } = new();

    /// <summary>The range that every live bus must stay in.</summary>
    public VoltageOptions Voltage { get; init; } = new();

    /// <summary>What serving load is worth, and what generation and operations cost.</summary>
    public PickupPrices Prices { get; init; } = new();

    /// <summary>What has failed, besides the substation.</summary>
    public PickupFaults Faults { get; init; } = new();

    /// <summary>Those to plan and compare. All three when left out.</summary>
    [MinLength(1, ErrorMessage = "Name at least one strategy.")]
    public IReadOnlyList<Strategy> Strategies { get; init; } = Enum.GetValues<Strategy>();

    /// <summary>How the distributed strategy's microgrids negotiate.</summary>
    public AdmmOptions Admm { get; init; } = new();

    /// <summary>When to stop.</summary>
    public SolveOptions Solve { get; init; } = new();

    public override StopRule StopRule() => Solve.ToStopRule();

    /// <summary>Generators, then batteries, wind and solar, each with its JSON path.</summary>
    public IEnumerable<(PickupUnit Rating, string Place)> Units() =>
        new (IEnumerable<PickupUnit> Units, string Field)[]
        {
            (Generators, "generators"),
            (Storage, "storage"),
            (Wind, "wind"),
            (Solar, "solar"),
        }.SelectMany(list => list.Units.Select((unit, index) => (unit, $"$.{list.Field}[{index}]")));
}

internal enum Strategy
{
    /// <summary>Keeps the frequency limit at the forecast only.</summary>
    Unlimited,

    /// <summary>Keeps it on the worst scenarios, with one model of each island.</summary>
    Centralized,

    /// <summary>The same, while each microgrid keeps its model to itself.</summary>
    Distributed,
}

internal sealed record PickupLoads
{
    /// <summary>A table with the columns <c>load</c> and <c>priority</c>. Loads left out have priority 1.</summary>
    public string? Priorities { get; init; }

    /// <summary>The priority from which a load is critical.</summary>
    [NotNegative]
    public double CriticalPriority { get; init; } = 3;
}

/// <summary>The part of the normal tree below a bus, less the microgrids below it.</summary>
internal sealed record MicrogridRoot
{
    /// <summary>As results and faults name it.</summary>
    public required string Name { get; init; }

    /// <summary>Its bus that is nearest to the substation.</summary>
    public required string Root { get; init; }
}

/// <summary>In the step of its pickup, a load takes share × extra more.</summary>
internal sealed record ColdLoad
{
    /// <summary>The share of a load that is cold.</summary>
    [Range(0.0, 1.0)]
    public double Share { get; init; } = 0.4;

    /// <summary>How much more that share takes, as a multiple of itself.</summary>
    [Range(0.0, 20.0)]
    public double Extra { get; init; } = 0.5;
}

/// <summary>Standard deviations as shares of the forecast, and the correlation between any two errors.</summary>
internal sealed record ForecastError
{
    /// <summary>The standard deviation of a load's kW, as a share of its nominal kW.</summary>
    [Range(0.0, 1.0)]
    public double Load { get; init; } = 0.05;

    /// <summary>The standard deviation of wind power, as a share of its forecast.</summary>
    [Range(0.0, 1.0)]
    public double Wind { get; init; } = 0.15;

    /// <summary>The standard deviation of PV power, as a share of its forecast.</summary>
    [Range(0.0, 1.0)]
    public double Solar { get; init; } = 0.1;

    /// <summary>Between any two errors, across devices and steps.</summary>
    [Range(0.0, 1.0)]
    public double Correlation { get; init; } = 0.5;
}

internal sealed record PickupScenarios
{
    /// <summary>The scenarios on which a plan keeps the frequency limit.</summary>
    [Range(1, 100_000)]
    public int Count { get; init; } = 1000;

    /// <summary>The groups that they are merged into at first. This changes the speed, and not the risk.</summary>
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
    /// <summary>What serving a critical load is worth.</summary>
    [Range(0.0, 1e6)]
    public double CriticalLoadPerKwh { get; init; } = 1.5;

    /// <summary>What serving any other load is worth.</summary>
    [Range(0.0, 1e6)]
    public double LoadPerKwh { get; init; } = 1;

    /// <summary>What the generators' energy costs.</summary>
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

    /// <summary>The central controller has failed, so only the distributed strategy can start.</summary>
    public bool CentralController { get; init; }

    /// <summary>The ties open, and each microgrid restores itself.</summary>
    public bool CommunicationLost { get; init; }
}

internal sealed record AdmmOptions
{
    /// <summary>A third each with the loads relaxed, projected, and held at the accepted offers.</summary>
    [Range(3, 2000)]
    public int MaxIterations { get; init; } = 60;

    /// <summary>For every residual, as a share of the load that the generators allow in one step.</summary>
    [Range(0.0, 1.0)]
    public double Tolerance { get; init; } = 0.002;

    /// <summary>At the start, as a multiple of what that load is worth for one step.</summary>
    [Range(0.001, 1000.0)]
    public double Penalty { get; init; } = 10;
}
