using Stormline.Studies.Restoration.Dispatch;
using Stormline.Studies.Restoration.Forecasts;

namespace Stormline.Studies.Restoration.Backtest;

/// <summary>One policy's outage on one unseen day.</summary>
/// <param name="Day">Its place among the unseen days.</param>
/// <param name="Bound">Under foresight, what no policy can pass on that day.</param>
/// <param name="TimeOuts">How many solves ended before they reached their gap.</param>
internal sealed record PlayedDay(Policy Policy, int Day, IReadOnlyList<StepRecord> Steps, double? Bound, int TimeOuts)
{
    public double Resilience() => Steps.Sum(step => step.Resilience);
}

/// <summary>Plays an outage on a past day: plan, carry out a step against what happened, and plan again.</summary>
internal sealed class Backtester(RestorationProblem problem, Forecaster forecaster)
{
    // Foresight is the yardstick, and is solved only once a day.
    private const double ForesightGapShare = 0.25;

    /// <summary>
    /// Whatever a policy delivered is also a plan that foresight could have made. So where its solve stopped within the
    /// gap of a better one, foresight takes that plan.
    /// </summary>
    public static IReadOnlyList<PlayedDay> WithBestForesight(IReadOnlyList<PlayedDay> played)
    {
        var best = played
            .GroupBy(day => day.Day)
            .ToDictionary(same => same.Key, same => same.MaxBy(day => day.Resilience())!);
        return
        [
            .. played.Select(day =>
                day.Policy == Policy.Foresight && best[day.Day].Resilience() > day.Resilience()
                    ? day with
                    {
                        Steps = [.. best[day.Day].Steps.Select(Foreseen)],
                    }
                    : day
            ),
        ];
    }

    public PlayedDay Play(Policy policy, int day, CancellationToken cancellation)
    {
        var shares = problem.History.Unseen[day].Shares;
        var islands = problem.Islands.Select((_, island) => PlayIsland(policy, shares, island, cancellation)).ToList();
        return new PlayedDay(
            policy,
            day,
            [
                .. Enumerable
                    .Range(0, problem.Timeline.Steps)
                    .Select(step => StepRecord.Of(step, islands.ConvertAll(island => island.Steps[step]))),
            ],
            islands.Aggregate((double?)0, (sum, island) => sum + island.Bound),
            islands.Sum(island => island.Steps.Count(step => step.Order.TimedOut))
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
        CancellationToken cancellation
    )
    {
        var (island, timeline, options) = (problem.Islands[index], problem.Timeline, problem.Request.Solve);
        var foreseen =
            policy != Policy.Foresight
                ? null
                : DispatchModel.Solve(
                    island,
                    timeline,
                    0,
                    forecaster.For(policy, shares, index, 0),
                    options with
                    {
                        Gap = options.Gap * ForesightGapShare,
                    },
                    cancellation
                );
        var steps = new List<IslandStep>();
        for (var step = 0; step < timeline.Steps; step++)
        {
            var outlook = forecaster.For(policy, shares, index, step);
            var order = foreseen is null
                ? Order.Plan(island, timeline, step, outlook, options, cancellation)
                : new Order(foreseen.Steps[step], outlook.PowerKw[0], foreseen.TimedOut && step == 0);
            var renewableKw = island.RenewableKw(problem.InStep(shares, step));
            var delivery = Delivery.Of(island, order.Setpoints, renewableKw, timeline, step);
            steps.Add(new IslandStep(order, renewableKw, delivery));
            island = delivery.After;
        }

        return (steps, foreseen?.Bound);
    }
}
