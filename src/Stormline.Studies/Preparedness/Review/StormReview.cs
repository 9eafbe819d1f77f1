using Stormline.Studies.Networks;
using Stormline.Studies.Preparedness.Scheduling;
using Stormline.Studies.Storms.Planning;

namespace Stormline.Studies.Preparedness.Review;

/// <summary>How the chosen plan does in one of the storms that it was made for.</summary>
/// <param name="ServedShares">By step.</param>
/// <param name="IsCutOff">Whether losses go on past the horizon.</param>
internal sealed record StormReview(
    StormOutcome Outcome,
    double[] ServedShares,
    double[] BaselineShares,
    bool IsCutOff,
    bool IsBaselineCutOff
)
{
    public static Reviewed<StormReview> Of(PreparednessCase input, Schedule schedule)
    {
        var baseline = new Scheduler(schedule.Outage, input.Rules.Unprepared, CancellationToken.None).Best();
        var outcome = OutcomeOf(schedule) with { BaselineLoss = baseline.Loss.Total };
        return new(
            new StormReview(outcome, SharesOf(schedule), SharesOf(baseline), schedule.IsCutOff, baseline.IsCutOff),
            [
                .. AcStates
                    .Telling(schedule)
                    .Select<int, Func<AcFindings>>(step => () => AcStates.Check(input, schedule, step)),
            ]
        );
    }

    public static StormOutcome OutcomeOf(Schedule schedule)
    {
        var outage = schedule.Outage;
        var counted = Array.ConvertAll(outage.Rules.Network.Loads, load => load.Kw > 0 ? 1.0 : 0);
        var levels = outage.Levels.Sum();
        var lines = outage.Faults.Zip(schedule.Starts).ToLookup(job => job.First.Line, job => job.Second);
        return new StormOutcome(
            outage.Scenario.Name,
            outage.Scenario.Probability,
            outage.Scenario.StormEndH,
            lines.Count,
            lines.Count(starts => starts.All(start => start is not null)),
            schedule.Loss,
            levels == 0 ? 1 : SharesOf(schedule).Zip(outage.Levels, (share, level) => share * level).Sum() / levels,
            schedule.Shed(counted).Sum() * outage.Rules.StepHours / Math.Max(1, counted.Sum())
        );
    }

    private static double[] SharesOf(Schedule schedule)
    {
        var peakKw = schedule.Outage.Loads.Kw.Sum();
        var demandKw = schedule.Outage.Levels.Select(level => level * peakKw);
        return [.. schedule.ServedKw().Zip(demandKw, (served, wanted) => wanted == 0 ? 1 : served / wanted)];
    }
}
