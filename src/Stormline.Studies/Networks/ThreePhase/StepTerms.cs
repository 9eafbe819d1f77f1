using Stormline.Grid;
using Stormline.Optimization.Linear;

namespace Stormline.Studies.Networks.ThreePhase;

/// <param name="Forms">1 when the node is its island's root, and 0 when not.</param>
internal sealed record RootTerm(int Node, Expression Forms, double Pu = 1);

/// <summary>Power put into a node, shared evenly among those of these phases that it has.</summary>
internal sealed record InjectionTerm(int Node, Expression Kw, Expression Kvar, Phases Phases = Phases.All);

/// <summary>
/// A <see cref="RadialState"/> whose parts a model decides. Every variable in it needs finite bounds.
/// </summary>
/// <param name="Conducts">By branch, 0 or 1. The caller keeps the conducting branches radial.</param>
/// <param name="LoadShares">By load, its level times its share served.</param>
internal sealed record StepTerms(
    IReadOnlyList<Expression> Conducts,
    IReadOnlyList<RootTerm> Roots,
    IReadOnlyList<Expression> LoadShares
)
{
    public IReadOnlyList<InjectionTerm> Injections { get; init; } = [];

    /// <summary>By capacitor. When left out, any share of each may be on.</summary>
    public IReadOnlyList<Expression>? CapacitorShares { get; init; }

    /// <summary>By tap unit. When left out, each may be anywhere in its range.</summary>
    public IReadOnlyList<Expression>? Taps { get; init; }

    /// <summary>By 3 × node + phase, the power that is taken there.</summary>
    public (Expression Kw, Expression Kvar)[] Demand(
        ThreePhaseNetwork network,
        IReadOnlyList<Expression> capacitorShares
    )
    {
        var demand = new (Expression Kw, Expression Kvar)[3 * network.Radial.Nodes.Length];
        Array.Fill(demand, (Expression.Zero, Expression.Zero));
        var draws = network
            .Radial.Loads.Select((load, index) => (load.Node, Kva: network.LoadKva[index], Share: LoadShares[index]))
            .Concat(
                network.Capacitors.Select(
                    (capacitor, index) => (capacitor.Node, capacitor.Kva, Share: capacitorShares[index])
                )
            );
        foreach (var (node, kva, share) in draws.Where(draw => !draw.Share.Is(0)))
        {
            Array.ForEach(network.PhasesAt(node), phase =>
                Take(node, phase, kva[phase].Real * share, kva[phase].Imaginary * share)
            );
        }

        foreach (var (node, kw, kvar, wanted) in Injections)
        {
            var phases = (wanted & network.Radial.Nodes[node].Phases).Indexes();
            Array.ForEach(phases, phase => Take(node, phase, -1.0 / phases.Length * kw, -1.0 / phases.Length * kvar));
        }

        return demand;

        void Take(int node, int phase, Expression kw, Expression kvar) =>
            demand[(3 * node) + phase] = (demand[(3 * node) + phase].Kw + kw, demand[(3 * node) + phase].Kvar + kvar);
    }
}
