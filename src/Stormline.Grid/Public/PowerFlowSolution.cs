namespace Stormline.Grid;

/// <summary>A solved feeder.</summary>
public sealed class PowerFlowSolution
{
    internal PowerFlowSolution(PowerFlowResult flow)
    {
        Converged = flow.Converged;
        LossKw = flow.LossKw;
        Voltages = [.. flow.Voltages.Select(voltage => new NodeVoltage(voltage))];
        LineLoadings = flow.Loadings.ToDictionary(
            loading => loading.Line,
            loading => loading.Share,
            StringComparer.OrdinalIgnoreCase
        );
    }

    /// <summary>Where this is false, the other figures mean nothing.</summary>
    public bool Converged { get; }

    /// <summary>The losses of the whole feeder.</summary>
    public double LossKw { get; }

    /// <summary>One for each phase of each bus.</summary>
    public IReadOnlyList<NodeVoltage> Voltages { get; }

    /// <summary>The current in each live line as a share of its rating, by its name in any letter case.</summary>
    public IReadOnlyDictionary<string, double> LineLoadings { get; }
}

/// <summary>The voltage from one phase of a bus to ground.</summary>
public sealed class NodeVoltage
{
    private readonly PhaseVoltage voltage;

    internal NodeVoltage(PhaseVoltage voltage) => this.voltage = voltage;

    /// <summary>As the feeder file spells it.</summary>
    public string Bus => voltage.Bus;

    /// <summary>1, 2 or 3.</summary>
    public int Phase => voltage.Phase;

    /// <summary>The magnitude, per unit of the bus's base voltage. 0 where the phase is dead.</summary>
    public double Pu => voltage.Pu;

    /// <summary>From -180 to 180.</summary>
    public double AngleDeg => voltage.AngleDeg;
}
