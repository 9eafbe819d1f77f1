using Stormline.Studies.Networks;

namespace Stormline.Studies.Preparedness.Scheduling;

/// <summary>
/// About what the load that some healthy zones allow is worth in a step at peak. It guides the order of repairs, so
/// it must be quick: each unit gives the steady power that would spend its fuel or charge over the outage.
/// </summary>
internal sealed class ServiceEstimate
{
    // A generator seldom runs at its rating, so its idle burn weighs more on each kWh.
    private const double UsualLoading = 0.6;

    private readonly ZoneGraph zones;
    private readonly List<Unit> formers;
    private readonly (int Zone, double Kw, double WorthPerKw)[] byPriority;
    private readonly double[] steadyKw;
    private readonly double[] worthAlone;

    public ServiceEstimate(Outage outage, Staging staging)
    {
        var rules = outage.Rules;
        (zones, formers) = (rules.Zones, Partition.Formers(rules, staging));
        var loads = rules
            .Network.Loads.Select(
                (load, index) =>
                    (
                        load.Node,
                        Kw: load.Kw * outage.Scenario.MultiplierOf(index),
                        WorthPerKw: rules.WorthPerKw(rules.Priorities[index])
                    )
            )
            .OrderByDescending(load => load.WorthPerKw)
            .ToList();
        byPriority =
        [
            .. loads
                .GroupBy(load => (Zone: zones.OfNode[load.Node], load.WorthPerKw))
                .Select(same => (same.Key.Zone, same.Sum(load => load.Kw), same.Key.WorthPerKw)),
        ];
        (steadyKw, worthAlone) = (new double[zones.Count], new double[zones.Count]);
        var hours = HoursOut(outage, staging);
        foreach (
            var bus in rules.Units.Index().Where(unit => staging.Present[unit.Index]).GroupBy(unit => unit.Item.Node)
        )
        {
            var zone = zones.OfNode[bus.Key];
            steadyKw[zone] += bus.Sum(SteadyKw);
            var leftKw = bus.Where(unit => unit.Item.ServesOwnBus).Sum(SteadyKw);
            foreach (var load in loads.Where(load => load.Node == bus.Key))
            {
                worthAlone[zone] += Math.Min(leftKw, load.Kw) * load.WorthPerKw;
                leftKw = Math.Max(0, leftKw - load.Kw);
            }
        }

        double SteadyKw((int Index, Unit Item) unit) =>
            Math.Min(
                unit.Item.Kw,
                unit.Item switch
                {
                    GeneratorUnit => staging.Litres(rules, unit.Index)
                        / hours
                        / (rules.Request.Fuel.LitresPerKwh + (rules.Request.Fuel.LitresPerRatedKwHour / UsualLoading)),
                    BatteryUnit storage => (storage.Battery.StartKwh - storage.Battery.ReserveKwh) / hours,
                    _ => unit.Item.Kw * outage.Sun.Average(),
                }
            ) / Math.Max(0.1, outage.Levels.Average());
    }

    public double Worth(bool[] healthy, bool hasSupply)
    {
        var partition = new Partition(zones, healthy, hasSupply, formers);
        var leftKw = new double[partition.Roots.Count + 1];
        leftKw[Islands.Substation] = double.PositiveInfinity;
        var worth = 0.0;
        for (var zone = 0; zone < zones.Count; zone++)
        {
            if (partition.IslandOf[zone] is not Islands.Dark and var island)
            {
                leftKw[island] += steadyKw[zone];
            }
            else
            {
                worth += worthAlone[zone];
            }
        }

        foreach (var (zone, kw, worthPerKw) in byPriority)
        {
            if (partition.IslandOf[zone] is not Islands.Dark and var island)
            {
                worth += Math.Min(leftKw[island], kw) * worthPerKw;
                leftKw[island] = Math.Max(0, leftKw[island] - kw);
            }
        }

        return worth;
    }

    // From the mean failure until half the work is done.
    private static double HoursOut(Outage outage, Staging staging)
    {
        var halfDone =
            outage.FirstRepairStep
            + (outage.Faults.Sum(fault => fault.WorkSteps) / 2.0 / Math.Max(0.01, staging.Crews.Sum()));
        var steps =
            Math.Min(outage.Steps, halfDone)
            - outage.Faults.Select(fault => fault.FailedStep).DefaultIfEmpty().Average();
        return outage.Rules.StepHours * Math.Max(1, Math.Max(steps, outage.HasSupply.Count(has => !has)));
    }
}
