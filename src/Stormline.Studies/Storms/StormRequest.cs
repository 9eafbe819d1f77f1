using System.ComponentModel.DataAnnotations;
using Stormline.Optimization.Progress;
using Stormline.Studies.Networks;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms.Planning;

namespace Stormline.Studies.Storms;

/// <summary>The fields of every study that plans for storms.</summary>
internal abstract record StormRequest : ExposureRequest
{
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
