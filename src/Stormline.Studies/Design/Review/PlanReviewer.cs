using Stormline.Studies.Design.Operation;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Review;

/// <summary>One storm with nothing done, with the plan's poles only, and with the whole plan.</summary>
/// <param name="Baseline">By step, the share of the load that is served.</param>
/// <param name="Ac">Null when the study was cancelled first.</param>
internal sealed record StormReview(
    ScenarioOutcome Outcome,
    double[] Baseline,
    double[] HardeningOnly,
    double[] Plan,
    AcFindings? Ac
);

/// <summary>Takes a plan through the storms that it was made for.</summary>
/// <param name="cancellation">Ends only the AC check. A cancelled study still reports its plan's true cost.</param>
internal sealed class PlanReviewer(DesignCase input, Investment plan, CancellationToken cancellation)
{
    private readonly FeederOperator[] feeders =
    [
        .. new[] { input.Space.Nothing, plan.HardeningOnly(), plan }.Select(investment => new FeederOperator(
            input.Rules,
            investment,
            CancellationToken.None
        )),
    ];

    public StormReview Review(StormTimeline storm)
    {
        var runs = feeders.Select(feeder => new StormRun(input.Rules, feeder, storm)).ToList();
        return new StormReview(
            new ScenarioOutcome(
                storm.Scenario.Name,
                storm.Scenario.Probability,
                runs[0].Cost,
                runs[1].Cost,
                runs[2].Cost
            ),
            runs[0].ServedShares(),
            runs[1].ServedShares(),
            runs[2].ServedShares(),
            CheckAc(storm, runs[2])
        );
    }

    // Each damage state is checked at its heaviest load.
    private AcFindings? CheckAc(StormTimeline storm, StormRun run)
    {
        var found = run
            .States.GroupBy(state => state.Damage)
            .Select(states => states.MaxBy(state => state.Level)!)
            .TakeWhile(_ => !cancellation.IsCancellationRequested)
            .Select(state =>
                input.AcAudit.Check(
                    state.Dispatch,
                    storm.DemandAt(state.Level),
                    storm.Scenario.Name,
                    run.FirstStepOf(state) * input.Request.StepHours
                )
            )
            .ToList();
        return cancellation.IsCancellationRequested ? null : AcFindings.Merge(found);
    }
}
