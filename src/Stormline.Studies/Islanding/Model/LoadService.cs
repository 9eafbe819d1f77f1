namespace Stormline.Studies.Islanding.Model;

/// <summary>
/// Each source serves its zone by weight, the last load in part. That is the optimum of the paper's step 1.
/// </summary>
internal sealed class LoadService(SwitchGraph graph, Outage outage)
{
    /// <summary>In the order in which they are served.</summary>
    public WeightedLoad[] Loads { get; } =
    [.. graph.Grid.Loads.OrderByDescending(load => (load.Weight, load.Critical))];

    /// <summary>The source of each of <see cref="Loads"/>.</summary>
    public int[] SourcesUnder(Configuration configuration)
    {
        var sourceOf = graph.Trace(configuration.Open, out _);
        return Array.ConvertAll(Loads, load => sourceOf[graph.SectionOf[load.Bus]]);
    }

    /// <summary>Weight times kW served, in each step.</summary>
    public double[] ValuesOf(Configuration configuration)
    {
        var sources = SourcesUnder(configuration);
        var servedKw = new double[Loads.Length];
        return [.. Enumerable.Range(0, outage.Steps).Select(step => Serve(sources, step, servedKw))];
    }

    /// <summary>Fills in what each load gets, and returns the step's value.</summary>
    public double Serve(int[] sources, int step, double[] servedKw)
    {
        var leftKw = outage.Supplies.Select(supply => supply.Kw[step]).ToArray();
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
