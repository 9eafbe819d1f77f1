namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>What a plan starts from: an island as it is before a step, and what it counts on from then on.</summary>
internal sealed record Situation(Island Island, Timeline Timeline, int Step, Outlook Outlook)
{
    public int StepsLeft => Timeline.Steps - Step;

    /// <summary>The loads that are owed power in this step.</summary>
    public double DueKw => Island.Loads.Where(load => load.IsDue()).Sum(load => load.Kw[Step]);

    /// <summary>The most that diesel can give in this step.</summary>
    public double MostDieselKw =>
        Island.Generators.Sum(generator => generator.MostKw(StepsLeft - 1, Timeline.StepHours));

    /// <summary>The most load in this step that leaves the critical ones their fuel for the steps after it.</summary>
    public double AffordableKw()
    {
        var reserveKwh = Outlook.LowKw is { } lowKw ? ReserveKwh(lowKw) : 0;
        return reserveKwh > 0
            ? Math.Max(DueKw, Outlook.PowerKw[0] + (Math.Max(0, Island.FirmKwh() - reserveKwh) / Timeline.StepHours))
            : double.PositiveInfinity;
    }

    // From the last step back, so that a surplus counts only towards what comes after it.
    private double ReserveKwh(double[] lowKw)
    {
        var batteries = Island.Storage.Select(storage => storage.ToBattery()).ToList();
        var capacityKwh = batteries.Sum(battery => (battery.Kwh - battery.ReserveKwh) * battery.Efficiency);
        var roundTrip = batteries.Select(battery => battery.Efficiency * battery.ChargeEfficiency).Append(1).Min();
        var (firmKw, chargingKw) = (Island.FirmKw(), batteries.Sum(battery => battery.Kw));
        var (reserveKwh, storableKwh) = (0.0, 0.0);
        for (var ahead = StepsLeft - 1; ahead > 0; ahead--)
        {
            var criticalKw = Island
                .Loads.Where(load => load.IsCritical && load.IsDue(ahead))
                .Select(load => load.Kw[Step + ahead])
                .Where(kw => kw <= firmKw + Outlook.PowerKw[ahead])
                .Sum();
            var lackingKwh = Math.Clamp(criticalKw - lowKw[ahead], -chargingKw, firmKw) * Timeline.StepHours;
            var neededKwh = lackingKwh > 0 ? lackingKwh : Math.Max(roundTrip * lackingKwh, -storableKwh);
            (reserveKwh, storableKwh) = (reserveKwh + neededKwh, Math.Min(capacityKwh, storableKwh + neededKwh));
        }

        return reserveKwh;
    }
}
