using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Storms.Assets;

/// <summary>What a study with sampled storms and the default span would count on a feeder.</summary>
internal static class FeederTotals
{
    public static FeederSummary Summary(Feeder feeder)
    {
        var spanFt = new PoleOptions().SpanFt;
        var overheadFt = feeder.Lines.Where(line => line.Kind == LineKind.Overhead).Sum(line => line.LengthFt);

        // A meshed network has no runs, and its length must do.
        var network = new InputErrors().Try(() => NetworkBuilder.Build(feeder, new HashSet<int>(), spanFt, []));
        return new FeederSummary(feeder)
        {
            Poles = network is null
                ? (int)Math.Round(overheadFt / spanFt)
                : PoleRuns.Spaced(network, spanFt).Lines.Sum(line => line.Poles),
            Customers = (long)Math.Round(feeder.Loads.Sum(NetworkLoad.CustomersOf)),
            CustomersEstimated = CustomerTable.EstimateWarning(feeder) is not null,
        };
    }
}
