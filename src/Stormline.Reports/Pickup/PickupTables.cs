using Stormline.Reports.Pages;
using Stormline.Studies.Pickup;

namespace Stormline.Reports.Pickup;

/// <summary>The tables of a pickup study, for the page and as CSV.</summary>
internal sealed class PickupTables(PickupResult result)
{
    public static string NameOf(Strategy strategy) => strategy.ToString().ToLowerInvariant();

    public static double MinuteOf(PickupStep step, PickupRequest request) => 60 * request.StepHours * (step.Step - 1);

    public ReportTable<PickupStep> Order(StrategyResult plan) =>
        ReportTable
            .Of(plan.Steps.Where(step => step.PickedUp.Count > 0))
            .Number("Step", step => step.Step)
            .Number("Minute", step => MinuteOf(step, result.Request))
            .Text("Pick up these loads", step => Words.List(step.PickedUp, most: 200))
            .Number("Restored, kW", step => step.RestoredKw);

    public ReportTable<IslandFacts> Islands(StrategyResult plan)
    {
        var kw = result.Loads.ToDictionary(load => load.Name, load => load.Kw);
        var pickedUp = plan.Steps.SelectMany(step => step.PickedUp).ToHashSet();
        return ReportTable
            .Of(result.Islands)
            .Text("Start with", island => island.Former)
            .Text("Other units", island => Words.List(island.Units, most: 8))
            .Number("Restored, kW", island => island.Loads.Where(pickedUp.Contains).Sum(load => kw[load]))
            .Number("of", island => island.Loads.Sum(load => kw[load]));
    }

    /// <summary>Every load under each strategy. One that is never picked up has no step.</summary>
    public ReportTable<(Strategy Strategy, LoadFacts Load, int? Step)> Loads(IEnumerable<Strategy> strategies) =>
        ReportTable
            .Of(strategies.SelectMany(LoadsOf))
            .Text("Strategy", row => NameOf(row.Strategy), "strategy")
            .Number("Step", row => row.Step, "step")
            .Text("Load", row => row.Load.Name, "load")
            .Text("Bus", row => row.Load.Bus, "bus")
            .Text("Microgrid", row => row.Load.Microgrid, "microgrid")
            .Number("kW", row => row.Load.Kw, "kw")
            .Number("Priority", row => row.Load.Priority, "priority");

    public ReportTable<KeyValuePair<Strategy, StrategyResult>> Strategies() =>
        ReportTable
            .Of(result.Strategies)
            .Text("Strategy", plan => NameOf(plan.Key), "strategy")
            .Number("Value", plan => plan.Value.Objective, "objective")
            .Number("Bound", plan => plan.Value.Bound, "bound")
            .Number("Gap", plan => plan.Value.Gap, "gap", Words.Percent)
            .Number("Restored", plan => plan.Value.RestoredShare[^1], "restored_share", Words.Percent)
            .Number("Highest risk", plan => plan.Value.RiskIndex.Max(), "highest_risk_index", Words.Percent)
            .Number("Voltage error, p.u.", plan => plan.Value.VoltageErrorPu, "voltage_error_pu", Pu)
            .Number("Seconds", plan => plan.Value.Seconds, "seconds");

    public ReportTable<(Strategy Strategy, PickupStep Step)> Steps() =>
        ReportTable
            .Of(AllSteps())
            .Text("Strategy", row => NameOf(row.Strategy), "strategy")
            .Number("Step", row => row.Step.Step, "step")
            .Number("Restored", row => row.Step.RestoredShare, "restored_share", Words.Percent)
            .Number("Net step, kW", row => row.Step.IncrementKw, "increment_kw")
            .Number("CVaR, kW", row => row.Step.CvarKw, "cvar_kw")
            .Number("Allowed, kW", row => row.Step.AllowanceKw, "allowance_kw")
            .Number("Risk", row => row.Step.RiskIndex, "risk_index", Words.Percent)
            .Number("Lowest p.u.", row => row.Step.Ac?.LowestPu, "lowest_pu", Pu)
            .Number("Highest p.u.", row => row.Step.Ac?.HighestPu, "highest_pu", Pu)
            .Number("Loading", row => row.Step.Ac?.HighestLoading, "highest_loading", Words.Percent)
            .Number("Loss, kW", row => row.Step.Ac?.LossKw, "loss_kw");

    public ReportTable<(Strategy Strategy, int Step, UnitSetting Unit)> Dispatch() =>
        ReportTable
            .Of(AllSteps().SelectMany(row => row.Step.Units, (row, unit) => (row.Strategy, row.Step.Step, Unit: unit)))
            .Text("Strategy", row => NameOf(row.Strategy), "strategy")
            .Number("Step", row => row.Step, "step")
            .Text("Unit", row => row.Unit.Name, "unit")
            .Number("kW", row => row.Unit.Kw, "kw")
            .Number("kvar", row => row.Unit.Kvar, "kvar");

    public ReportTable<(Strategy Strategy, PickupStep Step)> Controls() =>
        ReportTable
            .Of(AllSteps())
            .Text("Strategy", row => NameOf(row.Strategy), "strategy")
            .Number("Step", row => row.Step.Step, "step")
            .Text("Taps off neutral", row => Taps(row.Step), "taps")
            .Text("Capacitors on", row => Words.List(row.Step.CapacitorsOn, int.MaxValue), "capacitors_on");

    public ReportTable<AdmmRound> Admm() =>
        ReportTable
            .Of(result.Admm)
            .Text("Island", round => round.Island, "island")
            .Number("Iteration", round => round.Iteration, "iteration")
            .Number("Primal residual", round => round.PrimalResidual, "primal_residual")
            .Number("Dual residual", round => round.DualResidual, "dual_residual")
            .Number("Rounding residual", round => round.RoundingResidual, "rounding_residual")
            .Number("Penalty", round => round.Penalty, "penalty");

    private static string Pu(double pu) => FormattableString.Invariant($"{pu:0.0000}");

    private static string Taps(PickupStep step) =>
        Words.List(
            step.Taps.Where(tap => tap.Value != 0).Select(tap => $"{tap.Key} at {Words.Number(tap.Value)}"),
            int.MaxValue
        );

    private IEnumerable<(Strategy Strategy, LoadFacts Load, int? Step)> LoadsOf(Strategy strategy)
    {
        var steps = result
            .Strategies[strategy]
            .Steps.SelectMany(step => step.PickedUp, (step, load) => (load, (int?)step.Step))
            .ToDictionary();
        return result
            .Loads.Select(load => (strategy, load, Step: steps.GetValueOrDefault(load.Name)))
            .OrderBy(row => row.Step ?? int.MaxValue);
    }

    private IEnumerable<(Strategy Strategy, PickupStep Step)> AllSteps() =>
        result.Strategies.SelectMany(plan => plan.Value.Steps.Select(step => (plan.Key, step)));
}
