using Stormline.Grid;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Studies.Networks;

/// <param name="Phases">The primary phases that reach the bus when all switches are in their normal state.</param>
internal sealed record Node(string Bus, Phases Phases, double CapacitorKvar);

/// <summary>Everything that joins two buses, as one balanced element.</summary>
internal sealed record Branch
{
    public required string Name { get; init; }

    public required int From { get; init; }

    public required int To { get; init; }

    public required Phases Phases { get; init; }

    /// <summary>Its lines: none for a transformer, and several where lines run side by side.</summary>
    public required IReadOnlyList<int> Lines { get; init; }

    public bool SwitchAtFrom { get; init; }

    public bool SwitchAtTo { get; init; }

    public bool NormallyOpen { get; init; }

    public double DropPuPerKw { get; init; }

    public double DropPuPerKvar { get; init; }

    public double RatingKva { get; init; } = double.PositiveInfinity;

    /// <summary>The range of the rise from <see cref="From"/> to <see cref="To"/> that taps can give.</summary>
    public double LeastBoostPu { get; init; }

    public double MostBoostPu { get; init; }

    public bool HasSwitch => SwitchAtFrom || SwitchAtTo;

    public int Other(int node) => node == From ? To : From;

    /// <summary>The range of the rise that taps can give to one of its ends.</summary>
    public (double LeastPu, double MostPu) BoostTowards(int node) =>
        node == To ? (LeastBoostPu, MostBoostPu) : (-MostBoostPu, -LeastBoostPu);
}

/// <summary>A line of the user's feeder, under its own name.</summary>
/// <param name="Branch">Null when nothing joins it to the source.</param>
internal sealed record NetworkLine(string Name, int? Branch, int Poles, double LengthFt)
{
    /// <summary>False for a switch, a jumper, a service drop or a transmission line.</summary>
    public bool IsPrimary { get; init; } = true;

    /// <summary>Where its middle stands, from the feeder's centre.</summary>
    public Offset Offset { get; init; }

    /// <summary>A short piece of an overhead run may have no pole of its own.</summary>
    public bool IsOverhead { get; init; } = Poles > 0;

    /// <summary>The length of wire that each of its poles carries.</summary>
    public double SpanFt { get; init; } = Poles > 0 ? LengthFt / Poles : 0;

    public LineAsset Asset { get; init; } = LineAsset.Unknown;
}

/// <summary>A load that nothing joins to the source keeps its place in the list, with no demand.</summary>
internal sealed record NetworkLoad(string Name, int Node, double Kw, double Kvar)
{
    /// <summary>An assumption: about the peak demand of a home with air conditioning.</summary>
    public const double KwPerCustomer = 5;

    /// <summary>Estimated from its kW, unless a file gives them.</summary>
    public double Customers { get; init; } = Kw / KwPerCustomer;

    public static double CustomersOf(Load load) => load.Customers ?? (Math.Max(0, load.Kw) / KwPerCustomer);
}

/// <summary>A generator that can form a grid.</summary>
internal sealed record GeneratorSite(int Node, double Kw, double Kvar);

/// <summary>One end of a branch, where a switch may sit.</summary>
internal readonly record struct BranchEnd(int Branch, bool AtTo)
{
    public int Index => (2 * Branch) + (AtTo ? 1 : 0);

    public static BranchEnd At(int index) => new(index / 2, AtTo: index % 2 == 1);
}

/// <summary>
/// A feeder as a tree and its ties. Node 0 is the source, and branch <c>n - 1</c> runs to node <c>n</c> from an
/// earlier node. The branches after those are ties.
/// </summary>
internal sealed class RadialNetwork
{
    public RadialNetwork(
        IReadOnlyList<Node> nodes,
        IReadOnlyList<Branch> branches,
        IReadOnlyList<NetworkLine> lines,
        IReadOnlyList<NetworkLoad> loads,
        double sourcePu
    )
    {
        (Nodes, Branches, Lines, Loads, SourcePu) = ([.. nodes], [.. branches], [.. lines], [.. loads], sourcePu);
        var ends = branches
            .SelectMany((branch, index) => new[] { (Node: branch.From, index), (Node: branch.To, index) })
            .ToLookup(end => end.Node, end => end.index);
        BranchesAt = [.. nodes.Select((_, node) => ends[node].ToArray())];
        InLoop = FindLoops();
    }

    public Node[] Nodes { get; }

    public Branch[] Branches { get; }

    public NetworkLine[] Lines { get; }

    public NetworkLoad[] Loads { get; }

    public double SourcePu { get; }

    public int[][] BranchesAt { get; }

    /// <summary>For each branch, whether closing the ties would put it in a loop.</summary>
    public bool[] InLoop { get; }

    public double Customers => Loads.Sum(load => load.Customers);

    public int TreeBranches => Nodes.Length - 1;

    /// <summary>The places where a switch can be put.</summary>
    public IEnumerable<BranchEnd> LineEnds =>
        Branches
            .Index()
            .Where(branch => branch.Item.Lines.Count > 0)
            .SelectMany(branch =>
                new[] { new BranchEnd(branch.Index, AtTo: false), new BranchEnd(branch.Index, AtTo: true) }
            );

    /// <summary>The places where a utility would put one.</summary>
    public IEnumerable<BranchEnd> PrimaryLineEnds =>
        LineEnds.Where(end => Branches[end.Branch].Lines.Any(line => Lines[line].IsPrimary));

    public RadialNetwork With(IReadOnlyList<NetworkLine> lines, IReadOnlyList<NetworkLoad> loads) =>
        new(Nodes, Branches, lines, loads, SourcePu);

    public RadialNetwork WithLoads(IReadOnlyList<NetworkLoad> loads) => With(Lines, loads);

    public int ParentOf(int node) => Branches[node - 1].From;

    public int NodeAt(BranchEnd end) => end.AtTo ? Branches[end.Branch].To : Branches[end.Branch].From;

    public bool HasSwitch(BranchEnd end) =>
        end.AtTo ? Branches[end.Branch].SwitchAtTo : Branches[end.Branch].SwitchAtFrom;

    /// <summary>For each node, the sum of a value over it and all the nodes below it.</summary>
    public double[] SumBelow(IEnumerable<(int Node, double Value)> values)
    {
        var sums = new double[Nodes.Length];
        foreach (var (node, value) in values)
        {
            sums[node] += value;
        }

        for (var node = Nodes.Length - 1; node > 0; node--)
        {
            sums[ParentOf(node)] += sums[node];
        }

        return sums;
    }

    /// <summary>For each node, the value of the nearest root at or above it.</summary>
    /// <param name="roots">By node.</param>
    /// <param name="aboveAll">For the nodes that have no root at or above them.</param>
    public T[] NearestAbove<T>(IReadOnlyDictionary<int, T> roots, T aboveAll)
    {
        var values = new T[Nodes.Length];
        for (var node = 0; node < values.Length; node++)
        {
            values[node] = roots.GetValueOrDefault(node, node == 0 ? aboveAll : values[ParentOf(node)]);
        }

        return values;
    }

    /// <summary>
    /// For each branch, whether power can only run down it: no tie and none of these sources lies below.
    /// </summary>
    public bool[] OneWay(IEnumerable<int> sourceNodes)
    {
        var tieEnds = Branches.Skip(TreeBranches).SelectMany(tie => new[] { tie.From, tie.To });
        var feeds = SumBelow(sourceNodes.Concat(tieEnds).Select(node => (node, 1.0)));
        return [.. Branches.Select((branch, index) => index < TreeBranches && feeds[branch.To] == 0)];
    }

    private bool[] FindLoops()
    {
        var inLoop = new bool[Branches.Length];
        for (var tie = TreeBranches; tie < Branches.Length; tie++)
        {
            inLoop[tie] = true;
            var (one, other) = (Branches[tie].From, Branches[tie].To);
            while (one != other)
            {
                (one, other) = (Math.Max(one, other), Math.Min(one, other));
                inLoop[one - 1] = true;
                one = ParentOf(one);
            }
        }

        return inLoop;
    }
}
