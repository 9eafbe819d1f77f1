using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Operation;

/// <summary>What decides the cost of running a damaged feeder.</summary>
internal sealed class OperatingRules(
    DesignRequest request,
    RadialNetwork network,
    IReadOnlyList<double> priorities,
    IReadOnlyList<GeneratorSite> existingGenerators
)
{
    public RadialNetwork Network => network;

    public DesignRequest Request => request;

    public IReadOnlyList<double> Priorities => priorities;

    public IReadOnlyList<GeneratorSite> ExistingGenerators => existingGenerators;

    public double GenerationPerKwh => request.Costs.GenerationPerKwh;

    /// <summary>By load.</summary>
    public double[] ShedPerKwh { get; } = [.. priorities.Select(priority => priority * request.Costs.ShedPerKwh)];

    /// <summary>The loads, dearest first.</summary>
    public int[] LoadsByValue { get; } =
    [.. Enumerable.Range(0, priorities.Count).OrderByDescending(load => priorities[load])];

    /// <summary>By node.</summary>
    public int[][] LoadsAt { get; } = ByNode(network);

    public GeneratorSite NewGeneratorAt(int node) => new(node, request.Generator.Kw, request.Generator.Kvar);

    public GeneratorSite[] GeneratorsOf(Investment investment) =>
        [.. existingGenerators, .. investment.Generators.Select(NewGeneratorAt)];

    public HourlyCost CostOf(Dispatch dispatch, Demand demand)
    {
        double shedKw = 0,
            shed = 0;
        for (var load = 0; load < ShedPerKwh.Length; load++)
        {
            var kw = (1 - dispatch.Served[load]) * demand.Kw(load);
            shedKw += kw;
            shed += ShedPerKwh[load] * kw;
        }

        return new HourlyCost(shed, GenerationPerKwh * dispatch.Generation.Sum(injection => injection.Kw), shedKw);
    }

    private static int[][] ByNode(RadialNetwork network)
    {
        var loads = network.Loads.Index().ToLookup(load => load.Item.Node, load => load.Index);
        return [.. network.Nodes.Select((_, node) => loads[node].ToArray())];
    }
}

/// <summary>In dollars an hour.</summary>
internal readonly record struct HourlyCost(double Shed, double Generation, double ShedKw)
{
    public double Total => Shed + Generation;
}
