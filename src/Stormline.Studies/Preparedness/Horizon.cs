namespace Stormline.Studies.Preparedness;

/// <summary>How long a storm's losses count where the request does not say: until any plan has mended all.</summary>
internal static class Horizon
{
    public const int MostSteps = 5_000;
    public const double MostHours = 8_760;

    private const double LeastHours = 48;

    // A region with no crew is never mended. Counting it out for twice one crew's time shows what a crew is worth.
    private const int TimesWithNoCrew = 2;

    /// <summary>The most to report. Such a horizon is for the slowest plan, and most are done long before.</summary>
    /// <param name="normalFrom">The step from which the feeder is back to normal.</param>
    public static int StepsShown(StormRules rules, int normalFrom) =>
        rules.Request.HorizonHours is null ? Math.Max(rules.StepsUp(LeastHours), normalFrom + 1) : rules.MostSteps;

    /// <summary>One step more than the repairs need, in which the switches return to normal.</summary>
    public static int StepsCovering(StormRules rules, IEnumerable<Fault> faults, int firstRepairStep, int supplyStep)
    {
        var repairs = faults
            .GroupBy(fault => fault.Region, fault => (long)fault.WorkSteps)
            .Select(work =>
                firstRepairStep
                + (
                    rules.Regions.FewestCrews(work.Key) is > 0 and var crews
                        ? ((work.Sum() - work.Max()) / crews) + work.Max()
                        : TimesWithNoCrew * work.Sum()
                )
            );
        var needed = repairs.Append(supplyStep).Max() + 1;
        return (int)Math.Min(rules.MostSteps, Math.Max(rules.StepsUp(LeastHours), needed));
    }
}
