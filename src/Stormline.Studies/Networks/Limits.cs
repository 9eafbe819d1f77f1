using static System.FormattableString;

namespace Stormline.Studies.Networks;

/// <summary>Voltage limits by node and ratings by branch, widened wherever the undamaged feeder breaks them.</summary>
internal sealed record Limits(double[] MinPu, double[] MaxPu, double[] RatingKva)
{
    // Keeps a widened limit clear of the solver's tolerances.
    private const double Margin = 1e-6;

    private const double CollapsedPu = 0.7;

    /// <summary>The request's voltage limits and the feeder's ratings.</summary>
    public static Limits Stated(RadialNetwork network, VoltageOptions voltage) =>
        new(
            [.. network.Nodes.Select(_ => voltage.MinPu)],
            [.. network.Nodes.Select(_ => voltage.MaxPu)],
            [.. network.Branches.Select(branch => branch.RatingKva)]
        );

    /// <summary>Limits that the undamaged feeder keeps at this demand, and at any share of it.</summary>
    public static Limits Widened(RadialNetwork network, VoltageOptions voltage, Demand peak)
    {
        var limits = Stated(network, voltage);

        // With all load and capacitors on, and with none. What lies between is a blend of the two.
        foreach (var share in new[] { 1.0, 0.0 })
        {
            var flow = NormalFlow(network, peak, share);
            if (!flow.IsWithin(limits))
            {
                limits.WidenTo(network, flow, Voltages(network, flow, voltage.MaxPu));
            }
        }

        return limits;
    }

    public IEnumerable<string> Warnings(RadialNetwork network, VoltageOptions voltage)
    {
        var nodes = Enumerable.Range(0, network.Nodes.Length).ToList();
        var low = nodes.Where(node => MinPu[node] < voltage.MinPu).OrderBy(node => MinPu[node]).ToList();
        var high = nodes.Where(node => MaxPu[node] > voltage.MaxPu).OrderByDescending(node => MaxPu[node]).ToList();
        var over = network
            .Branches.Select((branch, index) => (branch.Name, Share: RatingKva[index] / branch.RatingKva))
            .Where(branch => branch.Share > 1)
            .OrderByDescending(branch => branch.Share)
            .ToList();
        if (Array.Exists(MinPu, pu => !(pu > CollapsedPu)) && voltage.MinPu > CollapsedPu)
        {
            yield return "No real feeder runs at such voltages as this one. Check the units of its lengths and loads.";
        }

        if (low is [var lowest, ..])
        {
            yield return Warning(
                $"below {voltage.MinPu} p.u. at {low.Count} of its buses",
                $"down to {MinPu[lowest]:0.000} at '{network.Nodes[lowest].Bus}'"
            );
        }

        if (high is [var highest, ..])
        {
            yield return Warning(
                $"above {voltage.MaxPu} p.u. at {high.Count} of its buses",
                $"up to {MaxPu[highest]:0.000} at '{network.Nodes[highest].Bus}'"
            );
        }

        if (over is [var worst, ..])
        {
            yield return Warning(
                $"over the rating of {over.Count} of its lines and transformers",
                $"up to {100 * worst.Share:0}% on '{worst.Name}'"
            );
        }
    }

    private static string Warning(FormattableString where, FormattableString worst) =>
        $"The undamaged feeder is {Invariant(where)}, {Invariant(worst)}. "
        + "There the limit is widened to the undamaged value.";

    private static LinearFlow NormalFlow(RadialNetwork network, Demand demand, double share)
    {
        var kw = new double[network.Nodes.Length];
        var kvar = network.Nodes.Select(node => -share * node.CapacitorKvar).ToArray();
        foreach (var (index, load) in network.Loads.Index())
        {
            kw[load.Node] += share * demand.Kw(index);
            kvar[load.Node] += share * demand.Kvar(index);
        }

        return new LinearFlow(network, Dispatch.Normal(network).Walk(network, root: 0), kw, kvar);
    }

    // Each regulator goes as high as it can without passing the upper limit before the next one.
    private static double[] Voltages(RadialNetwork network, LinearFlow flow, double maxPu)
    {
        var risePu = new double[network.Nodes.Length];
        for (var node = network.Nodes.Length - 1; node > 0; node--)
        {
            var branch = network.Branches[node - 1];
            risePu[branch.From] = Math.Max(
                risePu[branch.From],
                risePu[node] - flow.DropPu(node, node - 1) + branch.LeastBoostPu
            );
        }

        var pu = new double[network.Nodes.Length];
        pu[0] = network.SourcePu;
        for (var node = 1; node < pu.Length; node++)
        {
            var branch = network.Branches[node - 1];
            var untapped = pu[branch.From] - flow.DropPu(node, node - 1);
            pu[node] =
                untapped
                + Math.Clamp(maxPu - Margin - risePu[node] - untapped, branch.LeastBoostPu, branch.MostBoostPu);
        }

        return pu;
    }

    private void WidenTo(RadialNetwork network, LinearFlow flow, double[] pu)
    {
        for (var node = 0; node < pu.Length; node++)
        {
            MinPu[node] = pu[node] < MinPu[node] ? pu[node] - Margin : MinPu[node];
            MaxPu[node] = pu[node] > MaxPu[node] ? pu[node] + Margin : MaxPu[node];
        }

        for (var branch = 0; branch < network.TreeBranches; branch++)
        {
            var kva = ApparentPower.Kva(flow.Kw[branch + 1], flow.Kvar[branch + 1]);
            RatingKva[branch] = kva > RatingKva[branch] ? kva * (1 + Margin) : RatingKva[branch];
        }
    }
}
