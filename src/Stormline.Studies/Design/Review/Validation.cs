using System.Diagnostics;
using Stormline.Optimization;
using Stormline.Optimization.Decomposition;
using Stormline.Studies.Design.Model;
using Stormline.Studies.Design.Operation;
using Stormline.Studies.Results;
using Stormline.Studies.Storms;
using Stormline.Studies.Storms.Planning;

namespace Stormline.Studies.Design.Review;

/// <summary>What one fresh storm costs, in dollars.</summary>
internal sealed record FreshCost(double Plan, double Baseline);

/// <summary>Tests a plan on storms that it was not made for. Cancelled work gives nothing.</summary>
internal static class Validation
{
    private const double ReplicationGap = 0.001;

    /// <summary>Each feeder is mended in the order that its own damage calls for.</summary>
    public static FreshCost CostOn(DesignCase input, Investment plan, StormScenario storm)
    {
        return new(CostOf(plan), CostOf(input.Space.Nothing));

        double CostOf(Investment built) =>
            Cost(input, new FeederOperator(input.Rules, built, CancellationToken.None), input.TimelineOf(storm, built));
    }

    /// <summary>
    /// One replication of the procedure of Mak, Morton and Wood. Using a bound keeps the gap on the safe side.
    /// </summary>
    public static Replicate? Replicate(
        DesignCase input,
        Investment plan,
        int replication,
        double seconds,
        CancellationToken cancellation
    ) =>
        UnlessCancelled(() =>
        {
            var (request, clock) = (input.Request, Stopwatch.StartNew());
            var storms = Enumerable
                .Range(0, input.Storms.Count)
                .Select(number => Draw(input, number, StormSource.FreshSample + 1 + replication))
                .ToList();
            var problem = new DesignProblem(input.Space, input.Rules, storms);
            var feeder = new FeederOperator(input.Rules, plan, cancellation);
            var objective =
                (input.Space.PriceOf(plan) / request.LifetimeYears)
                + (
                    request.StormsPerYear
                    * Risk.Cvar(
                        [.. storms.Select(storm => Cost(input, feeder, storm))],
                        problem.Probabilities,
                        problem.Alpha
                    )
                );
            var left = seconds - clock.Elapsed.TotalSeconds;
            var bound = QuickBound.Of(problem, problem.Variables.ToPlan(plan), ReplicationGap, left, cancellation);
            return new Replicate(objective, bound ?? 0);
        });

    /// <summary>Null when too few fresh storms were run for an interval.</summary>
    public static OutOfSample? OutOfSample(DesignRequest request, YearlyCosts planned, IReadOnlyList<FreshCost> fresh)
    {
        if (fresh.Count < 2)
        {
            return null;
        }

        var plan = Estimate.OfCvar(
            planned.InvestmentPerYear,
            [.. fresh.Select(cost => request.StormsPerYear * cost.Plan)],
            request.Risk.Alpha
        );
        var baseline = Estimate.OfCvar(
            0,
            [.. fresh.Select(cost => request.StormsPerYear * cost.Baseline)],
            request.Risk.Alpha
        );
        return new OutOfSample(
            fresh.Count,
            plan,
            baseline,
            planned.Objective > 0 ? (plan.Objective / planned.Objective) - 1 : null
        );
    }

    public static ReplicationGap? Gap(IReadOnlyList<Replicate> replicates)
    {
        if (replicates.Count < 2)
        {
            return null;
        }

        var gaps = replicates.Select(replicate => Math.Max(0, replicate.Objective - replicate.Bound)).ToList();
        var (high, objective) = (
            gaps.Average() + Estimate.Margin(gaps, 0.95),
            replicates.Average(replicate => replicate.Objective)
        );
        return new ReplicationGap(replicates.Count, gaps.Average(), high, objective > 0 ? high / objective : null);
    }

    private static StormTimeline Draw(DesignCase input, int number, int sample) =>
        input.TimelineOf(input.Storms.Draw(number, sample));

    private static double Cost(DesignCase input, FeederOperator feeder, StormTimeline storm) =>
        new StormRun(input.Rules, feeder, storm).Cost.Total;

    private static T? UnlessCancelled<T>(Func<T> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
