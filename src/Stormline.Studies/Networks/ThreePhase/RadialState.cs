using Stormline.Grid;

namespace Stormline.Studies.Networks.ThreePhase;

/// <summary>The node that holds an island's voltage, and gives whatever each phase lacks.</summary>
internal sealed record IslandRoot(int Node, double Pu = 1);

/// <summary>Power put into a node, shared evenly among those of these phases that it has.</summary>
internal sealed record PhaseInjection(int Node, double Kw, double Kvar, Phases Phases = Phases.All);

/// <summary>How a network is run at one moment. The conducting branches form a tree around each root.</summary>
/// <param name="Conducts">By branch.</param>
/// <param name="LoadShares">By load, its level times its share served. A load that no root reaches counts for
/// nothing.</param>
internal sealed record RadialState(
    IReadOnlyList<bool> Conducts,
    IReadOnlyList<IslandRoot> Roots,
    IReadOnlyList<double> LoadShares
)
{
    public IReadOnlyList<PhaseInjection> Injections { get; init; } = [];

    /// <summary>
    /// By capacitor, the share that is on. When left out, the flow looks for shares that keep the limits.
    /// </summary>
    public IReadOnlyList<double>? CapacitorShares { get; init; }

    /// <summary>
    /// By tap unit. When left out, each moves as little as keeps the limits, and need not stop on a step.
    /// </summary>
    public IReadOnlyList<double>? Taps { get; init; }

    public static RadialState Undamaged(RadialNetwork radial, IReadOnlyList<double> loadShares) =>
        new(
            [.. radial.Branches.Select((_, branch) => branch < radial.TreeBranches)],
            [new IslandRoot(0, radial.SourcePu)],
            loadShares
        );
}
