using Stormline.Optimization.Progress;
using Stormline.Studies.Restoration.Dispatch;
using Stormline.Studies.Restoration.Forecasts;

namespace Stormline.Studies.Restoration.Backtest;

/// <summary>One policy's outage on one unseen day.</summary>
/// <param name="Day">Its place among the unseen days.</param>
/// <param name="Bound">Under foresight, what no policy can pass on that day.</param>
/// <param name="TimeOuts">How many plans ran out of time before they reached their gap.</param>
/// <param name="Failures">How many got no answer from the solver for another reason.</param>
internal sealed record PlayedDay(
    Policy Policy,
    int Day,
    IReadOnlyList<StepRecord> Steps,
    double? Bound,
    int TimeOuts,
    int Failures = 0
)
{
    public double Resilience() => Steps.Sum(step => step.Resilience);
}

/// <summary>Plays an outage on a past day: plan, carry out a step against what happened, and plan again.</summary>
internal sealed class Backtester(RestorationProblem problem, Forecaster forecaster)
{
    // Foresight is the yardstick, and is solved only once a day.
    private const double ForesightGapShare = 0.25;

    /// <summary>
    /// Foresight is the yardstick. Where a policy delivered more, within the gap or at the cost of a rule that its
    /// forecast made it break, foresight takes that policy's day.
    /// </summary>
    public static IReadOnlyList<PlayedDay> WithBestForesight(IReadOnlyList<PlayedDay> played)
    {
        var best = played
            .GroupBy(day => day.Day)
            .ToDictionary(same => same.Key, same => same.MaxBy(day => day.Resilience())!);
        var faults = played.Select(day => GapRule.Maximising.Fault(best[day.Day].Resilience(), day.Bound));
        if (faults.OfType<string>().FirstOrDefault() is { } fault)
        {
            throw new InvalidOperationException(fault);
        }

        return
        [
            .. played.Select(day =>
                day.Policy == Policy.Foresight
                    ? day with
                    {
                        Steps = best[day.Day].Resilience() > day.Resilience()
                            ? [.. best[day.Day].Steps.Select(Foreseen)]
                            : day.Steps,
                        Bound = GapRule.Maximising.Settled(day.Bound, best[day.Day].Resilience()),
                    }
                    : day
            ),
        ];
    }

    /// <summary>How many solves a day takes under a policy.</summary>
    public int Plans(Policy policy) =>
        problem.Islands.Count * (policy == Policy.Foresight ? 2 : problem.Timeline.Steps);

    public PlayedDay Play(Policy policy, int day, PlanTime time, CancellationToken cancellation)
    {
        var shares = problem.History.Unseen[day].Shares;
        var islands = problem
            .Islands.Select((_, island) => PlayIsland(policy, shares, island, time, cancellation))
            .ToList();
        return new PlayedDay(
            policy,
            day,
            [
                .. Enumerable
                    .Range(0, problem.Timeline.Steps)
                    .Select(step => StepRecord.Of(step, islands.ConvertAll(island => island.Steps[step]))),
            ],
            islands.Aggregate((double?)0, (sum, island) => sum + island.Bound),
            islands.Sum(island => island.Steps.Count(step => step.Order.TimedOut)),
            islands.Sum(island => island.Steps.Count(step => step.Order.Failed))
        );
    }

    private static StepRecord Foreseen(StepRecord step) =>
        step with
        {
            CountedOnKw = step.RenewableKw,
            MissedShare = 0,
            RegulationKw = 0,
            ShortfallKw = 0,
            Loads = step.Loads.Replace(StepRecord.Dropped, StepRecord.Off),
        };

    private (List<IslandStep> Steps, double? Bound) PlayIsland(
        Policy policy,
        double[] shares,
        int index,
        PlanTime time,
        CancellationToken cancellation
    )
    {
        var (island, timeline, gap) = (problem.Islands[index], problem.Timeline, problem.Request.Solve.Gap);
        Situation At(int step) => new(island, timeline, step, forecaster.For(policy, shares, index, step));
        var (foreseen, bound) =
            policy != Policy.Foresight
                ? (null, null)
                : (
                    Planner.Plan(At(0), timeline.Steps, gap * ForesightGapShare, time.Next(), cancellation),
                    Planner.Bound(At(0), gap * ForesightGapShare, time.Next(), cancellation)
                );
        var steps = new List<IslandStep>();
        for (var step = 0; step < timeline.Steps; step++)
        {
            var renewableKw = island.RenewableKw(problem.InStep(shares, step));
            var order = foreseen is null
                ? Order.Plan(At(step), gap, time.Next(), cancellation)
                : new Order(
                    foreseen.Steps[step],
                    renewableKw,
                    foreseen.TimedOut && step == 0,
                    foreseen.Failed && step == 0
                );
            var delivery = Delivery.Of(island, order.Setpoints, renewableKw, timeline, step);
            steps.Add(new IslandStep(order, renewableKw, delivery));
            island = delivery.After;
        }

        return (steps, bound);
    }
}
