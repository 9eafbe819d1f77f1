namespace Stormline.Studies.Networks;

/// <summary>How a network runs at one moment.</summary>
/// <param name="Roots">The source node of each island. Node 0 is the substation.</param>
/// <param name="Conducts">By branch, whether it joins two live buses.</param>
/// <param name="Served">By load, the share that is served.</param>
internal sealed record Dispatch(
    IReadOnlyList<int> Roots,
    bool[] Conducts,
    double[] Served,
    IReadOnlyList<NodeInjection> Generation
)
{
    /// <summary>The undamaged feeder.</summary>
    public static Dispatch Normal(RadialNetwork network) =>
        new(
            [0],
            [.. network.Branches.Select((_, branch) => branch < network.TreeBranches)],
            [.. network.Loads.Select(_ => 1.0)],
            []
        );

    /// <summary>An island's nodes from its root outwards, each with the branch that feeds it.</summary>
    public List<(int Node, int Branch)> Walk(RadialNetwork network, int root)
    {
        var order = new List<(int Node, int Branch)> { (root, -1) };
        for (var next = 0; next < order.Count; next++)
        {
            var (node, feeding) = order[next];
            foreach (var branch in network.BranchesAt[node])
            {
                if (Conducts[branch] && branch != feeding)
                {
                    order.Add((network.Branches[branch].Other(node), branch));
                }
            }

            if (order.Count > network.Nodes.Length)
            {
                throw new InvalidOperationException($"The island of bus '{network.Nodes[root].Bus}' is not radial.");
            }
        }

        return order;
    }
}

internal sealed record NodeInjection(int Node, double Kw, double Kvar);
