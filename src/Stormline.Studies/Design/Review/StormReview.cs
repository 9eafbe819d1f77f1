using Stormline.Studies.Design.Operation;
using Stormline.Studies.Networks;
using Stormline.Studies.Storms.Planning;

namespace Stormline.Studies.Design.Review;

/// <summary>One storm with nothing done, with the plan's poles only, and with the whole plan.</summary>
/// <param name="Baseline">By step, the share of the load that is served.</param>
internal sealed record StormReview(ScenarioOutcome Outcome, double[] Baseline, double[] HardeningOnly, double[] Plan)
{
    public static Reviewed<StormReview> Of(DesignCase input, Investment plan, StormTimeline storm)
    {
        var (baseline, hardened, planned) = (Run(input.Space.Nothing), Run(plan.HardeningOnly()), Run(plan));
        var scenario = storm.Scenario;
        var review = new StormReview(
            new ScenarioOutcome(scenario.Name, scenario.Probability, baseline.Cost, hardened.Cost, planned.Cost),
            baseline.ServedShares(),
            hardened.ServedShares(),
            planned.ServedShares()
        );

        // Each damage state is checked at its heaviest load, and those that serve the most kWh come first.
        var states = planned
            .States.GroupBy(state => state.Damage)
            .Select(levels => levels.MaxBy(state => state.Level)!)
            .OrderByDescending(state => state.Damage.Hours * planned.ServedShare(state));
        return new(review, [.. states.Select(AcCheck)]);

        StormRun Run(Investment investment) =>
            new(input.Rules, new FeederOperator(input.Rules, investment, CancellationToken.None), storm);

        Func<AcFindings> AcCheck(RunningState state) =>
            () =>
                input.AcAudit.Check(
                    state.Dispatch,
                    storm.DemandAt(state.Level),
                    scenario.Name,
                    planned.FirstStepOf(state) * input.Request.StepHours
                );
    }
}
