using Stormline.Studies.Design.Operation;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Search;

/// <summary>
/// A quick model of a design, without ties, generators or limits. A load is then out from the first failure that
/// reaches it until the last repair. So each storm is two <see cref="OutageLayer"/>s: the hours up to the storm's end,
/// and those after it.
/// </summary>
internal sealed class OutageTree
{
    private readonly Dictionary<(int Line, int Type), List<LineHit>> hits = [];

    public OutageTree(DesignSpace space, OperatingRules rules, IReadOnlyList<StormTimeline> storms)
    {
        (Space, Rules, Network) = (space, rules, space.Network);
        Probabilities = [.. storms.Select(storm => storm.Scenario.Probability)];
        foreach (var (number, storm) in storms.Index())
        {
            AddHits(number, storm);
        }

        // A part of the feeder in which nothing fails or generates goes out with the node above it.
        var marks = hits
            .Keys.Select(hit => NodeOf(hit.Line))
            .Concat(space.GeneratorNodes)
            .Where(node => node > 0)
            .Select(node => (node, 1.0));
        var matters = Network.SumBelow(marks);
        Nodes = [.. Enumerable.Range(1, Network.TreeBranches).Where(node => matters[node] > 0)];
        var children = Nodes.ToLookup(Network.ParentOf);
        Children = [.. Network.Nodes.Select((_, node) => children[node].ToArray())];
        Parents = [-1, .. Enumerable.Range(1, Network.TreeBranches).Select(Network.ParentOf)];

        var standIn = Network.NearestAbove(Nodes.ToDictionary(node => node), aboveAll: 0);
        Kw = [.. storms.Select(storm => ByNode(storm, _ => 1))];
        ShedPerHour = [.. storms.Select(storm => ByNode(storm, load => rules.ShedPerKwh[load]))];

        double[] ByNode(StormTimeline storm, Func<int, double> perKw)
        {
            var (sums, demand) = (new double[Network.Nodes.Length], storm.DemandAt(1));
            foreach (var (index, load) in Network.Loads.Index())
            {
                sums[standIn[load.Node]] += perKw(index) * demand.Kw(index);
            }

            return sums;
        }
    }

    public DesignSpace Space { get; }

    public OperatingRules Rules { get; }

    public RadialNetwork Network { get; }

    public double[] Probabilities { get; }

    /// <summary>The nodes that matter, from the top down, without the source.</summary>
    public int[] Nodes { get; }

    public int[][] Children { get; }

    public int[] Parents { get; }

    /// <summary>By storm and node, the load at level 1.</summary>
    public double[][] Kw { get; }

    /// <summary>By storm and node, in dollars at level 1.</summary>
    public double[][] ShedPerHour { get; }

    /// <summary>The node that the line feeds. 0 for a tie, or a line that nothing joins to the source.</summary>
    public int NodeOf(int line) =>
        Network.Lines[line].Branch is { } branch && branch < Network.TreeBranches ? branch + 1 : 0;

    public IReadOnlyList<LineHit> HitsOn(int line, int type) => hits.GetValueOrDefault((line, type)) ?? [];

    private void AddHits(int number, StormTimeline storm)
    {
        var (outages, stepHours) = (storm.Outages, Space.Request.StepHours);
        var hoursBefore = new double[outages.Select(outage => outage.EndStep).DefaultIfEmpty().Max() + 1];
        for (var step = 1; step < hoursBefore.Length; step++)
        {
            hoursBefore[step] = hoursBefore[step - 1] + (stepHours * storm.LevelIn(step - 1));
        }

        var middle = hoursBefore[outages.Select(outage => outage.EndStep).DefaultIfEmpty().Min()];
        foreach (var outage in outages.Where(outage => Space.PoleTypes[outage.Line].Contains(outage.PoleType)))
        {
            var (from, until) = (hoursBefore[outage.FirstStep], hoursBefore[outage.EndStep]);
            hits.TryAdd((outage.Line, outage.PoleType), []);
            hits[(outage.Line, outage.PoleType)]
                .Add(
                    new LineHit(
                        number,
                        (float)Math.Max(0, middle - from),
                        (float)(until - Math.Max(middle, from)),
                        Space.Request.Costs.PoleRepair * outage.PolesDown
                    )
                );
        }
    }
}

/// <summary>What a storm does to a line on one pole type. Hours are weighted by the load level.</summary>
internal sealed record LineHit(int Storm, float HoursBefore, float HoursAfter, double RepairCost);
