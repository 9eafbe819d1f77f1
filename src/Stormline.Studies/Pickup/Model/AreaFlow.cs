using Stormline.Optimization.Linear;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Pickup.Model;

/// <summary>The linear power flow of an area in one step of a model.</summary>
internal interface IAreaFlow
{
    Expression SquaredPu(int node, int phase);

    /// <summary>By node and phase, the squared voltages of a solution.</summary>
    Func<int, int, double> SquaredPuIn(Solution solution);

    /// <summary>Rows that the model lacks, and that a solution breaks. None when it keeps every limit.</summary>
    IEnumerable<Row> Broken(Solution solution);
}

/// <summary>A variable for every flow and voltage, which suits a small area.</summary>
internal sealed class AreaFlow : IAreaFlow
{
    private readonly ThreePhaseRows rows;

    public AreaFlow(LinearModel model, PickupCase study, Area area, StepTerms terms)
    {
        rows = new ThreePhaseRows(model, study.Network, study.Limits, terms, lazyRatings: true);
        if (area.Former is { } former && study.RootOf(former) is var (node, pu))
        {
            Array.ForEach(study.Network.PhasesAt(node), phase => model.Add(SquaredPu(node, phase).EqualTo(pu * pu)));
        }
    }

    public Expression SquaredPu(int node, int phase) => rows.SquaredPu(node, phase);

    public Func<int, int, double> SquaredPuIn(Solution solution) => (node, phase) => solution[SquaredPu(node, phase)];

    public IEnumerable<Row> Broken(Solution solution) => rows.BrokenRatings(solution);
}
