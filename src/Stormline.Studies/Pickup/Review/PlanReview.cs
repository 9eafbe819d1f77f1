using Stormline.Optimization;
using Stormline.Optimization.Progress;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Review;

/// <summary>Checks a plan without the model that made it: on fresh samples, and by power flows of every step.</summary>
internal sealed class PlanReview(PickupCase study, Outcomes outcomes, Strategy strategy, PickupPlan plan)
{
    private const double ToleranceKw = 1e-3;

    private readonly IReadOnlyList<Area> islands = study.Layout.Islands;

    /// <param name="deadline">Half of it may go to fresh samples, and the rest to AC power flows.</param>
    public List<PickupStep> Steps(Deadline? deadline = null)
    {
        var samplesUntil = deadline?.SecondsLeft / 2;
        var steps = Enumerable.Range(0, study.Steps).ToList();
        var freshKw = steps.ConvertAll(_ => islands.Select(_ => new List<double>()).ToList());
        var fresh = 0;
        foreach (var sample in outcomes.Fresh())
        {
            foreach (var island in islands)
            {
                steps.ForEach(step => freshKw[step][island.Island].AddRange(IncrementsKw(sample, island, step)));
            }

            fresh += sample.Count;
            if (deadline?.SecondsLeft <= samplesUntil)
            {
                break;
            }
        }

        // The last step has the most load, so it is always checked, and first.
        var reviewed = Enumerable
            .Reverse(steps)
            .Select(step => Step(step, freshKw[step], fresh, withAc: step == steps[^1] || deadline?.HasPassed != true))
            .ToList();
        reviewed.Reverse();
        return reviewed;
    }

    /// <summary>Whether power balances, and voltages, ratings and frequency are within their limits.</summary>
    public bool IsFeasible(Area island, int step) =>
        new FlowReview(study, plan, island, step).IsFeasible && KeepsFrequency(island, step);

    private static AcStep? Merge(List<AcStep?> flows) =>
        flows.Count == 0 || flows.Contains(null)
            ? null
            : flows.Aggregate(
                (one, other) =>
                    new AcStep(
                        Math.Min(one!.LowestPu, other!.LowestPu),
                        Math.Max(one.HighestPu, other.HighestPu),
                        Math.Max(one.HighestLoading, other.HighestLoading),
                        one.LossKw + other.LossKw,
                        Math.Max(one.VoltageErrorPu, other.VoltageErrorPu),
                        [.. one.Violations, .. other.Violations]
                    )
            );

    private static UnitSetting Setting(string name, UnitOutput output)
    {
        static double Tidy(double power) => Math.Round(power, 3) + 0.0;
        var (kw, kvar) = (output.Kw, output.Kvar);
        return new(name, Tidy(kw.Sum()), Tidy(kvar.Sum()), Array.ConvertAll(kw, Tidy), Array.ConvertAll(kvar, Tidy));
    }

    /// <param name="freshKw">By island, its increments in the fresh samples.</param>
    private PickupStep Step(int step, List<List<double>> freshKw, int fresh, bool withAc)
    {
        var (loads, network) = (study.Radial.Loads, study.Network);
        var flows = islands.Select(island => new FlowReview(study, plan, island, step)).ToList();
        var allowancesKw = islands.Select(island => AllowanceKw(island, step)).ToList();
        var passes = Enumerable
            .Range(0, fresh)
            .Count(sample => freshKw.Zip(allowancesKw).Any(each => each.First[sample] > each.Second + ToleranceKw));
        var restoredKw = plan.PickupSteps.Where(load => load.Value <= step).Sum(load => loads[load.Key].Kw);
        var pickedUp = plan.PickupSteps.Where(load => load.Value == step).Select(load => load.Key).Order();
        return new PickupStep
        {
            Step = step + 1,
            PickedUp = [.. pickedUp.Select(load => loads[load].Name)],
            RestoredKw = restoredKw,
            RestoredShare = restoredKw > 0 ? Math.Min(1, restoredKw / loads.Sum(load => load.Kw)) : 0,
            IncrementKw = islands.Sum(island => IncrementsKw(outcomes.Expected, island, step)[0]),
            CvarKw = freshKw.Sum(Cvar),
            AllowanceKw = allowancesKw.Sum(),
            RiskIndex = (double)passes / fresh,
            FreshSamples = fresh,
            Feasible = flows.TrueForAll(flow => flow.IsFeasible) && islands.All(island => KeepsFrequency(island, step)),
            Ac = withAc ? Merge(flows.ConvertAll(flow => flow.Ac())) : null,
            AcSkipped = !withAc,
            Units =
            [
                .. plan
                    .Outputs.OrderBy(unit => unit.Key)
                    .Select(unit => Setting(study.Units[unit.Key].Rating.Name, unit.Value[step])),
            ],
            Taps = plan
                .Taps.SelectMany(unit => network.TapUnits[unit.Key].Regulators.Select(name => (name, unit.Value[step])))
                .ToDictionary(),
            CapacitorsOn =
            [
                .. plan
                    .Capacitors.Where(bank => bank.Value[step] == 1)
                    .Select(bank => network.Capacitors[bank.Key].Name),
            ],
        };
    }

    private bool KeepsFrequency(Area island, int step) =>
        Cvar(IncrementsKw(outcomes.For(strategy), island, step)) <= AllowanceKw(island, step) + ToleranceKw;

    private double[] IncrementsKw(Sample sample, Area island, int step) =>
        sample.IncrementsKw(island, step, (load, at) => study.Level(plan.PickupSteps, load, at));

    private double AllowanceKw(Area island, int step) =>
        study.Request.FrequencyResponse
        * island.Units.Where(unit => plan.Outputs[unit][step].Responds).Sum(unit => study.Units[unit].Rating.Kw);

    private double Cvar(IReadOnlyList<double> increments) =>
        Risk.Cvar(increments, [.. increments.Select(_ => 1.0 / increments.Count)], study.IslandAlpha);
}
