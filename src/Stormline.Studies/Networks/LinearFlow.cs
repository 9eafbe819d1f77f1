namespace Stormline.Studies.Networks;

/// <summary>
/// Balanced LinDistFlow on one radial island: lossless flows, and voltages that fall in step with them.
/// </summary>
internal sealed class LinearFlow
{
    private readonly RadialNetwork network;
    private readonly List<(int Node, int Branch)> order;

    /// <param name="order">From <see cref="Dispatch.Walk"/>.</param>
    /// <param name="kw">By node, what it draws. It becomes the flow into the node.</param>
    public LinearFlow(RadialNetwork network, List<(int Node, int Branch)> order, double[] kw, double[] kvar)
    {
        (this.network, this.order, Kw, Kvar) = (network, order, kw, kvar);
        for (var i = order.Count - 1; i > 0; i--)
        {
            var (node, branch) = order[i];
            var upstream = network.Branches[branch].Other(node);
            kw[upstream] += kw[node];
            kvar[upstream] += kvar[node];
        }
    }

    /// <summary>By node, the flow into it.</summary>
    public double[] Kw { get; }

    public double[] Kvar { get; }

    public double DropPu(int node, int branch) =>
        (network.Branches[branch].DropPuPerKw * Kw[node]) + (network.Branches[branch].DropPuPerKvar * Kvar[node]);

    /// <summary>
    /// Whether flows are within ratings, and some setting of the taps keeps all voltages within limits.
    /// </summary>
    public bool IsWithin(Limits limits)
    {
        // From the leaves up: the range of each node's voltage for which everything beyond it can be in range.
        var (low, high) = ((double[])limits.MinPu.Clone(), (double[])limits.MaxPu.Clone());
        for (var i = order.Count - 1; i > 0; i--)
        {
            var (node, index) = order[i];
            if (low[node] > high[node] || !ApparentPower.Within(Kw[node], Kvar[node], limits.RatingKva[index]))
            {
                return false;
            }

            var branch = network.Branches[index];
            var (least, most) = branch.BoostTowards(node);
            var upstream = branch.Other(node);
            low[upstream] = Math.Max(low[upstream], low[node] + DropPu(node, index) - most);
            high[upstream] = Math.Min(high[upstream], high[node] + DropPu(node, index) - least);
        }

        var root = order[0].Node;
        return root == 0 ? low[0] <= network.SourcePu && network.SourcePu <= high[0] : low[root] <= high[root];
    }
}
