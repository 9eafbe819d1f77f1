namespace Stormline.Studies.Islanding.Model;

/// <summary>What a configuration gives each source.</summary>
/// <param name="SourceOfLoad">In the order of <see cref="LoadService.Loads"/>.</param>
/// <param name="FollowingKw">By source, what the units that run in parallel with it add.</param>
internal sealed record Allotment(int[] SourceOfLoad, double[] FollowingKw);

/// <summary>
/// Each source serves its zone by weight, the last load in part. That is the optimum of the paper's step 1.
/// </summary>
internal sealed class LoadService(SwitchGraph graph, Outage outage)
{
    /// <summary>In the order in which they are served.</summary>
    public WeightedLoad[] Loads { get; } =
    [.. graph.Grid.Loads.OrderByDescending(load => (load.Weight, load.Critical))];

    public Allotment Under(Configuration configuration)
    {
        var sourceOf = graph.Trace(configuration.Open, out _);
        var followingKw = new double[outage.Supplies.Count];
        foreach (var unit in graph.Grid.Followers)
        {
            followingKw[sourceOf[graph.SectionOf[unit.Bus]]] += unit.Kw;
        }

        return new Allotment(Array.ConvertAll(Loads, load => sourceOf[graph.SectionOf[load.Bus]]), followingKw);
    }

    /// <summary>Weight times kW served, in each step.</summary>
    public double[] ValuesOf(Configuration configuration)
    {
        var (allotment, servedKw) = (Under(configuration), new double[Loads.Length]);
        return [.. Enumerable.Range(0, outage.Steps).Select(step => Serve(allotment, step, servedKw))];
    }

    /// <summary>The expected value if any source could serve any load, which no sequence can pass.</summary>
    public double PooledValue()
    {
        var (sources, servedKw) = (new int[Loads.Length], new double[Loads.Length]);
        double PooledKw(int step) =>
            outage.Supplies.Sum(supply => supply.Kw[step]) + graph.Grid.Followers.Sum(unit => unit.Kw);

        return outage.Reaches.Select((chance, step) => chance * Serve(sources, [PooledKw(step)], step, servedKw)).Sum();
    }

    /// <summary>By source, what its zone has in a step.</summary>
    public double[] AvailableKw(Allotment allotment, int step) =>
        [.. outage.Supplies.Select((supply, source) => supply.Kw[step] + allotment.FollowingKw[source])];

    /// <summary>Fills in what each load gets, and returns the step's value.</summary>
    public double Serve(Allotment allotment, int step, double[] servedKw) =>
        Serve(allotment.SourceOfLoad, AvailableKw(allotment, step), step, servedKw);

    private double Serve(int[] sources, double[] leftKw, int step, double[] servedKw)
    {
        var value = 0.0;
        for (var load = 0; load < Loads.Length; load++)
        {
            servedKw[load] = Math.Min(Loads[load].Kw * outage.Levels[step], leftKw[sources[load]]);
            leftKw[sources[load]] -= servedKw[load];
            value += Loads[load].Weight * servedKw[load];
        }

        return value;
    }
}
