using System.ComponentModel.DataAnnotations;
using Stormline.Studies.Networks;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms;
using Stormline.Studies.Storms.Planning;
using Stormline.Studies.Storms.Repairs;

namespace Stormline.Studies.Design;

/// <summary>Which poles to harden, and where to put generators and switches.</summary>
internal sealed record DesignRequest : StormRequest
{
    /// <summary>The storms to sample, or a damage file.</summary>
    public ScenarioOptions Scenarios { get; init; } = new();

    /// <summary>How many hurricanes strike in a year. Without it, a site gets its own storms and their rate.</summary>
    [Range(0.0, 1000.0)]
    public double StormsPerYear { get; init; } = 2;

    /// <summary>Investment is spread evenly over these years.</summary>
    [Range(0.01, 1000.0)]
    public double LifetimeYears { get; init; } = 30;

    /// <summary>The most that may be invested in all, in dollars.</summary>
    [NotNegative]
    public double? Budget { get; init; }

    /// <summary>Who mends the lines. A damage file's times stand as written unless this is given.</summary>
    public RepairCrews? Crews { get; init; }

    public DesignCosts Costs { get; init; } = new();

    public NewGenerator Generator { get; init; } = new();

    public Candidates Candidates { get; init; } = new();

    public ValidationOptions Validation { get; init; } = new();

    /// <summary>The plan that <c>evaluate</c> scores. The other methods start from it.</summary>
    public DesignPlan? Plan { get; init; }

    public override StormAims Aims() =>
        new(Solve, [Risk.Alpha], Compares: false, Validation.FreshStorms)
        {
            Replications = Validation.Replications,
            SecondsPerReplication = Validation.SecondsPerReplication,
        };
}

/// <summary>Prices in dollars.</summary>
internal sealed record DesignCosts
{
    /// <summary>Multiplied by the load's priority.</summary>
    [NotNegative]
    public double ShedPerKwh { get; init; } = 14;

    [NotNegative]
    public double GenerationPerKwh { get; init; } = 8;

    /// <summary>For each pole that falls.</summary>
    [NotNegative]
    public double PoleRepair { get; init; } = 4_000;

    /// <summary>To change one pole's class.</summary>
    [NotNegative]
    public double PoleUpgrade { get; init; } = 6_000;

    /// <summary>To guy one pole.</summary>
    [NotNegative]
    public double PoleGuy { get; init; } = 4_000;

    [NotNegative]
    public double GeneratorPerKw { get; init; } = 1_000;

    [NotNegative]
    public double Switch { get; init; } = 15_000;
}

/// <summary>The generator that a plan may buy.</summary>
internal sealed record NewGenerator
{
    [Positive]
    public double Kw { get; init; } = 400;

    [NotNegative]
    public double Kvar { get; init; } = 300;

    /// <summary>The most that a plan may buy, one to a bus.</summary>
    [Range(0, 1000)]
    public int MaxCount { get; init; } = 5;
}

/// <summary>What a plan may choose from. A list that is left out allows all.</summary>
internal sealed record Candidates
{
    /// <summary>Keeping the existing poles is always allowed.</summary>
    public IReadOnlyList<string>? PoleTypes { get; init; }

    /// <summary>The lines that may be hardened.</summary>
    public IReadOnlyList<string>? Lines { get; init; }

    /// <summary>The line ends that may get a switch.</summary>
    public IReadOnlyList<NewSwitch>? Switches { get; init; }

    public IReadOnlyList<string>? GeneratorBuses { get; init; }
}

/// <summary>Checks of the plan on storms that it was not made for. They need sampled storms.</summary>
internal sealed record ValidationOptions
{
    /// <summary>How many new storms to run the plan through. 0 leaves the check out.</summary>
    [Range(0, 100_000)]
    public int FreshStorms { get; init; } = 200;

    /// <summary>How many new sets of storms to plan for, to estimate the gap to the best plan for all storms.</summary>
    [Range(0, 1000)]
    public int Replications { get; init; }

    [Range(1.0, 420.0)]
    public double SecondsPerReplication { get; init; } = 60;
}
