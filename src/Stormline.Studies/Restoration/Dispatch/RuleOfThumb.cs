namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>
/// A plan that needs no solver: the loads that are owed power, and then those worth most for their kW, as far as they
/// can be carried to the end.
/// </summary>
internal static class RuleOfThumb
{
    /// <summary>Each step is worked out only when it is asked for.</summary>
    public static IEnumerable<Setpoints> Steps(Situation first)
    {
        for (var now = first; now.StepsLeft > 0;)
        {
            var powerKw = now.Outlook.PowerKw;
            var delivery = Delivery.Of(now.Island, Dispatch(now, Choose(now)), powerKw[0], now.Timeline, now.Step);
            yield return delivery.Done;

            var energyKwh = Math.Max(0, now.Outlook.EnergyKwh - (powerKw[0] * now.Timeline.StepHours));
            now = new(delivery.After, now.Timeline, now.Step + 1, new Outlook(powerKw[1..], energyKwh));
        }
    }

    private static bool[] Choose(Situation now)
    {
        var (island, timeline, step, outlook) = now;
        var (hours, firmKw, firmKwh) = (timeline.StepHours, island.FirmKw(), island.FirmKwh());
        var batteryKw = island.Storage.Sum(storage => storage.ToBattery().Possible(storage.Kw, hours));
        var dueKw = now.MostDieselKw + batteryKw + outlook.PowerKw[0];
        var safeKw = now.MostDieselKw + (outlook.SafeKw ?? outlook.PowerKw[0] + batteryKw);
        var freeKw = Math.Min(safeKw, now.AffordableKw());

        var served = new bool[island.Loads.Count];
        var carriedKw = new double[now.StepsLeft];
        var inTurn = island
            .Loads.Index()
            .OrderByDescending(load => (load.Item.IsCritical, load.Item.IsDue()))
            .ThenByDescending(load => load.Item.IsCritical ? load.Item.Weight : 0)
            .ThenByDescending(load => load.Item.Worth[step] / Math.Max(load.Item.Kw[step], Ramping.Tolerance));
        foreach (var (index, load) in inTurn.Where(load => load.Item.IsCritical || !load.Item.IsHeldOff()))
        {
            double[] withKw = [.. carriedKw.Select((sum, ahead) => sum + (load.IsHeldOff(ahead) ? 0 : Kw(ahead)))];
            var staysOn = load.IsOn || load.StartsFreely(step) ? 1 : load.MinOnSteps;
            var fits = load.IsDue()
                ? withKw[0] <= dueKw && Lasts(withKw, staysOn, staysOn)
                : withKw[0] <= freeKw && Lasts(withKw, staysOn, now.StepsLeft);
            served[index] = fits && !load.IsHeldOff();
            carriedKw = fits || load.IsHeldOff() ? withKw : carriedKw;

            double Kw(int ahead) => load.Kw[step + ahead];
        }

        return served;

        bool Lasts(double[] loadKw, int powerSteps, int energySteps)
        {
            var lackingKw = loadKw.Zip(outlook.PowerKw, (load, power) => Math.Max(0, load - power));
            return lackingKw.Take(powerSteps).All(lacking => lacking <= firmKw)
                && lackingKw.Take(energySteps).Sum(lacking => Math.Min(lacking, firmKw)) * hours <= firmKwh;
        }
    }

    // Batteries spread their charge over the outage, unless more is needed. Diesel is left to make up the rest.
    private static Setpoints Dispatch(Situation now, bool[] served)
    {
        var (island, hours) = (now.Island, now.Timeline.StepHours);
        double[] generatorKw = [.. island.Generators.Select(generator => generator.LeastKw())];
        var lackingKw = island.LoadKw(served, now.Step) - now.Outlook.PowerKw[0] - generatorKw.Sum();
        var dieselKw = Math.Max(0, now.MostDieselKw - generatorKw.Sum());
        var storageKw = new double[island.Storage.Count];
        foreach (var (index, battery) in island.Storage.Select(storage => storage.ToBattery()).Index())
        {
            var evenKw = battery.UsableKwh / hours / now.StepsLeft;
            storageKw[index] = battery.Possible(Math.Min(lackingKw, Math.Max(evenKw, lackingKw - dieselKw)), hours);
            lackingKw -= storageKw[index];
        }

        return new Setpoints(served, generatorKw, storageKw);
    }
}
