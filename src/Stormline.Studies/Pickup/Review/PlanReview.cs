using Stormline.Optimization;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Review;

/// <summary>Checks a plan without the model that made it: on fresh samples, and with power flows of every step.</summary>
internal sealed class PlanReview(PickupCase study, Outcomes outcomes, Strategy strategy, PickupPlan plan)
{
    private const double ToleranceKw = 1e-3;

    private readonly IReadOnlyList<Area> islands = study.Layout.Islands;

    public List<PickupStep> Steps()
    {
        var limits = Enumerable.Range(0, study.Steps).Select(step => islands.Select(island => new FrequencyLimit(
            outcomes.IncrementKw(island, step, (load, at) => plan.Level(study, load, at)),
                plan.AllowanceKw(study, island, step))).ToList()).ToList();

        // Fresh outcomes are drawn one at a time, and only their increments are kept.
        foreach (var outcome in outcomes.Fresh())
        {
            limits.ForEach(step => step.ForEach(limit => limit.FreshKw.Add(limit.IncrementKw(outcome))));
        }

        return [.. limits.Select((ofStep, step) => Step(step, ofStep))];
    }

    private static AcStep? Merge(List<AcStep?> flows) =>
        flows.Count == 0 || flows.Contains(null) ? null : flows.Aggregate((one, other) => new AcStep(
        Math.Min(one!.LowestPu, other!.LowestPu),
        Math.Max(one.HighestPu, other.HighestPu),
        Math.Max(one.HighestLoading, other.HighestLoading),
        one.LossKw + other.LossKw,
        Math.Max(one.VoltageErrorPu, other.VoltageErrorPu),
        [.. one.Violations, .. other.Violations]));

    private PickupStep Step(int step, List<FrequencyLimit> limits)
    {
        var (loads, network, fresh) = (study.Radial.Loads, study.Network, study.Request.Scenarios.Fresh);
        var flows = islands.Select(island => new FlowReview(study, plan, island, step)).ToList();
        var restoredKw = plan.PickupSteps.Where(load => load.Value <= step).Sum(load => loads[load.Key].Kw);
        return new PickupStep
        {
            Step = step + 1,
            PickedUp = [.. plan.PickupSteps.Where(load => load.Value == step).Select(load => load.Key).Order()
                .Select(load => loads[load].Name)],
            RestoredKw = restoredKw,
            RestoredShare = restoredKw > 0 ? Math.Min(1, restoredKw / loads.Sum(load => load.Kw)) : 0,
            IncrementKw = limits.Sum(limit => limit.IncrementKw(outcomes.Expected)),
            CvarKw = limits.Sum(limit => Cvar(limit.FreshKw)),
            AllowanceKw = limits.Sum(limit => limit.AllowanceKw),
            RiskIndex = (double)Enumerable.Range(0, fresh)
                .Count(sample => limits.Exists(limit => limit.FreshKw[sample] > limit.AllowanceKw + ToleranceKw)) / fresh,
            Feasible = flows.TrueForAll(flow => flow.IsFeasible)
                && limits.TrueForAll(
                    limit => Cvar([.. outcomes.For(strategy).Select(limit.IncrementKw)]) <= limit.AllowanceKw + ToleranceKw),
            Ac = Merge(flows.ConvertAll(flow => flow.Ac())),
            Units = [.. plan.Outputs.OrderBy(unit => unit.Key)
                .Select(unit => Setting(study.Units[unit.Key].Rating.Name, unit.Value[step]))],
            Taps = plan.Taps.SelectMany(
                unit => network.TapUnits[unit.Key].Regulators.Select(name => (name, unit.Value[step]))).ToDictionary(),
            CapacitorsOn = [.. plan.Capacitors.Where(bank => bank.Value[step] == 1)
                .Select(bank => network.Capacitors[bank.Key].Name)],
        };

        static UnitSetting Setting(string name, UnitOutput output) =>
            new(name, Tidy(output.Kw.Sum()), Tidy(output.Kvar.Sum()), Array.ConvertAll(output.Kw, Tidy),
                Array.ConvertAll(output.Kvar, Tidy));

        static double Tidy(double power) => Math.Round(power, 3) + 0.0;
    }

    private double Cvar(List<double> increments) =>
        Risk.Cvar(increments, increments.ConvertAll(_ => 1.0 / increments.Count), study.Request.Risk.Alpha);

    private sealed record FrequencyLimit(Func<double[], double> IncrementKw, double AllowanceKw)
    {
        public List<double> FreshKw { get; } = [];
    }
}
