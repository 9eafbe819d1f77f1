using System.Numerics;

namespace Stormline.Studies.Networks.ThreePhase;

/// <summary>A network in flat arrays, since a flow spends its time fetching from memory.</summary>
internal sealed class FlowTables
{
    private readonly int[] firstBranch;
    private readonly (int Branch, int Beyond)[] branches;
    private readonly int[] firstLoad;
    private readonly int[] loads;

    public FlowTables(ThreePhaseNetwork network)
    {
        var radial = network.Radial;
        (firstBranch, branches) = Flat(
            radial.BranchesAt.Select((at, node) => at.Select(branch => (branch, radial.Branches[branch].Other(node))))
        );
        var loadsAt = Enumerable.Range(0, radial.Loads.Length).ToLookup(load => radial.Loads[load].Node);
        (firstLoad, loads) = Flat(radial.Nodes.Select((_, node) => loadsAt[node]));
        LoadKva = [.. network.LoadKva.SelectMany(kva => kva)];
        DropPerKva = [.. network.Branches.SelectMany(branch => branch.DropPerKva).SelectMany(row => row)];
        FixedRise = [.. network.Branches.Select(branch => branch.FixedRise)];
        To = Array.ConvertAll(radial.Branches, branch => branch.To);
        PhasesOn = Array.ConvertAll(radial.Branches, branch => branch.Phases.Indexes());
        PhasesAt = Array.ConvertAll(radial.Nodes, node => node.Phases.Indexes());
        TapUnitsOn = [.. radial.Branches.Select((_, branch) => network.TapUnitsOn[branch].ToArray())];
    }

    /// <summary>By 3 × load + phase.</summary>
    public Complex[] LoadKva { get; }

    /// <summary>By 9 × branch + 3 × row + column.</summary>
    public Complex[] DropPerKva { get; }

    public double[] FixedRise { get; }

    public int[] To { get; }

    public int[][] PhasesOn { get; }

    public int[][] PhasesAt { get; }

    public int[][] TapUnitsOn { get; }

    public ReadOnlySpan<(int Branch, int Beyond)> BranchesAt(int node) =>
        branches.AsSpan(firstBranch[node], firstBranch[node + 1] - firstBranch[node]);

    public ReadOnlySpan<int> LoadsAt(int node) => loads.AsSpan(firstLoad[node], firstLoad[node + 1] - firstLoad[node]);

    private static (int[] First, T[] Items) Flat<T>(IEnumerable<IEnumerable<T>> lists)
    {
        var (first, items) = (new List<int> { 0 }, new List<T>());
        foreach (var list in lists)
        {
            items.AddRange(list);
            first.Add(items.Count);
        }

        return ([.. first], [.. items]);
    }
}
