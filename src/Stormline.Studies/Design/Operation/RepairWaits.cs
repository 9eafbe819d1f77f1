using Stormline.Studies.Networks;
using Stormline.Studies.Storms;
using Stormline.Studies.Storms.Repairs;

namespace Stormline.Studies.Design.Operation;

/// <summary>
/// A queue makes each line's wait depend on the whole plan, which a bound cannot follow. So the waits are taken from
/// one plan's schedule, and become data again.
/// </summary>
internal static class RepairWaits
{
    private const double FineHours = 12;
    private const double GridRatio = 1.2;

    /// <summary>The storm with each repair's hours counted from the storm's end, its wait included.</summary>
    public static StormScenario AddTo(StormScenario storm, RadialNetwork network, RepairCrews crews, Investment plan)
    {
        var isSampled = storm.Storm is not null;
        var struck = storm.Failures.Where(failure => plan.PoleTypes[failure.Line] == failure.PoleType).ToList();
        var times = new RepairQueue(network, crews, plan.Switches) { SharesLines = isSampled }.Schedule(struck);
        var queued = struck.Zip(times).ToDictionary(repair => repair.First.Line);
        return storm with
        {
            Failures =
            [
                .. storm.Failures.Select(failure =>
                    failure with
                    {
                        RepairH = isSampled ? OnGrid(MendedH(failure)) : MendedH(failure),
                    }
                ),
            ],
        };

        // On other poles a line starts at the same hour, and takes as much less or more as it has work.
        double MendedH(LineFailure failure) =>
            queued.TryGetValue(failure.Line, out var repair) && repair is ({ RepairH: > 0 } work, var (start, end))
                ? start + ((end - start) * failure.RepairH / work.RepairH)
                : crews.ClockHours(failure.RepairH);
    }

    // Each hour at which some repair ends makes a damage state of its own.
    private static double OnGrid(double hours) =>
        hours <= FineHours
            ? hours
            : FineHours * Math.Pow(GridRatio, Math.Round(Math.Log(hours / FineHours, GridRatio)));
}
