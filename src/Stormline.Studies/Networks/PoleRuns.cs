namespace Stormline.Studies.Networks;

/// <summary>
/// Spaces poles evenly along each run of overhead line, however a GIS cut it up. A run follows the longest way on from
/// each junction, through switches and regulators, to its end or to a cable. A line whose poles the
/// assets table counts keeps that count.
/// </summary>
internal static class PoleRuns
{
    public static RadialNetwork Spaced(RadialNetwork network, double spanFt)
    {
        var lines = network.Lines.ToArray();
        foreach (var run in Runs(network))
        {
            var runFt = run.Sum(line => lines[line].LengthFt);
            var poles = Math.Max(1, Nearest(runFt / spanFt));
            var (passedFt, placed) = (0.0, 0);
            foreach (var line in run)
            {
                passedFt += lines[line].LengthFt;
                var own = Nearest(poles * passedFt / runFt) - placed;
                lines[line] = lines[line] with { Poles = lines[line].Asset.Poles ?? own };
                placed += own;
            }

            var runSpanFt = runFt / Math.Max(1, run.Sum(line => lines[line].Poles));
            run.ForEach(line => lines[line] = lines[line] with { SpanFt = runSpanFt });
        }

        return network.With(lines, network.Loads);
    }

    // A length in other units must not move a pole by rounding.
    private static int Nearest(double poles) => (int)Math.Floor(poles + 0.5 + 1e-6);

    private static IEnumerable<List<int>> Runs(RadialNetwork network)
    {
        var (lines, nodes) = (network.Lines, network.Nodes.Length);
        IEnumerable<int> LinesTo(int node) => network.Branches[node - 1].Lines;
        IEnumerable<int> OverheadTo(int node) => LinesTo(node).Where(line => lines[line].IsOverhead).Take(1);

        var (onwardFt, next) = (new double[nodes], new int[nodes]);
        for (var node = nodes - 1; node > 0; node--)
        {
            var isCable = !OverheadTo(node).Any() && LinesTo(node).Any(line => lines[line].IsPrimary);
            var reachFt = isCable ? 0 : onwardFt[node] + OverheadTo(node).Sum(line => lines[line].LengthFt);
            var parent = network.ParentOf(node);
            if (reachFt > onwardFt[parent] + 1e-6)
            {
                (onwardFt[parent], next[parent]) = (reachFt, node);
            }
        }

        var runTo = new List<int>[nodes];
        runTo[0] = [];
        for (var node = 1; node < nodes; node++)
        {
            var parent = network.ParentOf(node);
            runTo[node] = next[parent] == node ? runTo[parent] : [];
            runTo[node].AddRange(OverheadTo(node));
        }

        // A tie, or a second line beside another, is a run of its own.
        var runs = runTo.Distinct().Where(run => run.Count > 0).ToList();
        var alone = Enumerable
            .Range(0, lines.Length)
            .Where(line => lines[line].IsOverhead)
            .Except(runs.SelectMany(run => run));
        return runs.Concat(alone.Select(line => new List<int> { line }));
    }
}
