using System.ComponentModel.DataAnnotations;
using Stormline.Optimization.Progress;
using Stormline.Studies.Networks;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms.Planning;

namespace Stormline.Studies.Storms;

/// <summary>The fields of every study that puts a feeder through storms.</summary>
internal abstract record StormRequest : StudyRequest
{
    /// <summary>The same seed gives the same storms.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The OpenDSS master file.</summary>
    public required string Feeder { get; init; }

    /// <summary>A file of bus coordinates, for the maps.</summary>
    public string? Coordinates { get; init; }

    /// <summary>Lines that are cables, though the feeder file does not say so.</summary>
    public IReadOnlyList<string> Underground { get; init; } = [];

    /// <summary>
    /// A table by <c>line</c>, with any of <c>construction</c>, <c>poles</c>, <c>pole_type</c>, <c>age_years</c>,
    /// <c>trees</c>, <c>hardening_cost</c> and <c>switch_cost</c>.
    /// </summary>
    public string? Assets { get; init; }

    public LoadOptions Loads { get; init; } = new();

    public PoleOptions Poles { get; init; } = new();

    /// <summary>The length of a time step.</summary>
    [Range(0.05, 24.0)]
    public double StepHours { get; init; } = 2;

    /// <summary>Whether a share of a load may be shed, or only all of it.</summary>
    public Shedding Shedding { get; init; } = Shedding.Partial;

    public VoltageOptions Voltage { get; init; } = new();

    public RiskOptions Risk { get; init; } = new();

    public SolveOptions Solve { get; init; } = new();

    public abstract StormAims Aims();

    public override StopRule StopRule() => Aims().StopRuleOf(solve: 0);
}

internal enum Shedding
{
    /// <summary>Any share of a load may be shed.</summary>
    Partial,
    Whole,
}
