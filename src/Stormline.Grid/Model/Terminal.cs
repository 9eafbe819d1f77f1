namespace Stormline.Grid;

[Flags]
internal enum Phases
{
    None = 0,
    A = 1,
    B = 2,
    C = 4,
    All = A | B | C,
}

/// <summary>Where an element's conductors meet a bus.</summary>
/// <param name="Nodes">
/// One for each conductor: 1 to 3 are the phases, 0 is ground, and higher ones are neutrals.
/// </param>
internal sealed record Terminal(string Bus, IReadOnlyList<int> Nodes)
{
    public Phases Phases => Nodes.Aggregate(Phases.None, (phases, node) => phases | PhaseOf(node));

    public static bool IsPhase(int node) => node is >= 1 and <= 3;

    public static Phases PhaseOf(int node) => IsPhase(node) ? (Phases)(1 << (node - 1)) : Phases.None;
}

/// <summary>How a load, a winding or a generator is wired to its bus.</summary>
/// <param name="Terminal">Has one node more than there are phases. In a wye, the last is the neutral.</param>
/// <param name="RatedKv">Across the element when it has one phase, and line to line otherwise.</param>
internal sealed record Connection(Terminal Terminal, bool IsDelta, double RatedKv)
{
    public int PhaseCount => Terminal.Nodes.Count - 1;

    /// <summary>The rated voltage across each branch.</summary>
    public double BranchVolts => RatedKv * 1000 / (IsDelta || PhaseCount == 1 ? 1 : Math.Sqrt(3));

    /// <summary>The two nodes that each phase lies between. A delta of one or two phases is open.</summary>
    public IEnumerable<(int From, int To)> Branches =>
        Enumerable.Range(0, PhaseCount).Select(phase => (Terminal.Nodes[phase], Terminal.Nodes[ReturnOf(phase)]));

    private int ReturnOf(int phase) =>
        !IsDelta ? PhaseCount
        : PhaseCount < 3 ? phase + 1
        : (phase + 1) % PhaseCount;
}
