using Stormline.Optimization.Progress;
using Stormline.Reports.Pages;
using Stormline.Studies.Pickup;
using Stormline.Studies.Running;

namespace Stormline.Reports.Pickup;

/// <summary>The page and tables of a pickup study.</summary>
internal static class PickupReport
{
    public static IReadOnlyList<OutputFile> Render(PickupResult result)
    {
        var (tables, figures) = (new PickupTables(result), new PickupFigures(result));
        var page = new ReportPage(result, result.Request.Name ?? "Load pickup after a blackout");
        if (result.Recommended is { } strategy)
        {
            var plan = result.Strategies[strategy];
            page.Decision(Headline(result, plan), Risk(result, strategy), Certainty(result, strategy))
                .KeyFigures(KeyFigures(result, plan))
                .Section("Pickup order", tables.Order(plan).ToHtml(), figures.Map(plan))
                .Section("Strategies side by side", tables.Strategies().ToHtml(), figures.RestoredAndRisk(),
                Blocks.Folded("Every step", tables.Steps().ToHtml()))
                .Section(
                    "Voltages and dispatch",
                    figures.Voltages(plan),
                    Blocks.Folded("What each unit gives", tables.Dispatch().ToHtml()),
                    Blocks.Folded("Regulators and capacitors", tables.Controls().ToHtml()));
        }
        else
        {
            page.Decision("No plan was found.", "The warnings say why.");
        }

        return
        [
            page.Section("How the microgrids came to agree", figures.Residuals()).ToFile(),
            tables.Loads().ToCsv("pickup-order.csv"),
            tables.Strategies().ToCsv("strategies.csv"),
            tables.Steps().ToCsv("steps.csv"),
            tables.Dispatch().ToCsv("dispatch.csv"),
            tables.Controls().ToCsv("controls.csv"),
            tables.Admm().ToCsv("admm.csv"),
        ];
    }

    private static string Headline(PickupResult result, StrategyResult plan) =>
        plan.Steps.Where(step => step.PickedUp.Count > 0).ToList() is [var first, ..] busy
        ? $"Pick up {Words.Count(first.PickedUp.Count, "load")} ({Words.Number(first.RestoredKw)} kW) in step {first.Step}, and restore "
            + $"{Words.Percent(busy[^1].RestoredShare)} of the load by step {busy[^1].Step}, at minute {Words.Number(60 * result.Request.StepHours * (busy[^1].Step - 1))}."
        : "No load can be picked up.";

    private static string Risk(PickupResult result, Strategy strategy) =>
        $"This is the {PickupTables.NameOf(strategy)} plan. Its riskiest step passes the frequency limit in "
        + $"{Words.Percent(result.Strategies[strategy].RiskIndex.Max())} of {Words.Count(result.Request.Scenarios.Fresh, "fresh sample")}."
        + (strategy != Strategy.Unlimited && result.Strategies.GetValueOrDefault(Strategy.Unlimited) is { } unlimited
            ? $" Planning on the forecast alone would make that {Words.Percent(unlimited.RiskIndex.Max())}."
            : "");

    private static string Certainty(PickupResult result, Strategy strategy) =>
        (result is { Bound: { } bound, Gap: { } gap }
            ? $"No plan within these limits is worth more than {Words.Number(bound)}, so this one is within {Words.Percent(gap)} of the best."
            : "Nothing is proven about how much better another plan could be.")
        + (strategy == Strategy.Centralized && result is { Objective: > 0 and var best }
        && result.Strategies.GetValueOrDefault(Strategy.Distributed) is { } distributed
            ? $" Microgrids that keep their models to themselves reach {Words.Percent(distributed.Objective / best)} of its value."
            : "")
        + (result.StopReason is StopReason.Time or StopReason.Iterations or StopReason.Cancelled
            ? " The solve was cut short."
            : "");

    private static IEnumerable<KeyFigure> KeyFigures(PickupResult result, StrategyResult plan) =>
    [
        new(
            "Load restored",
            Words.Percent(plan.RestoredShare[^1]),
            $"of {Words.Number(result.Loads.Sum(load => load.Kw))} kW"),
        new("Highest risk", Words.Percent(plan.RiskIndex.Max()), "in any one step"),
        new("Value", Words.Number(plan.Objective), "energy served, less fuel and operations"),
        new("Lowest voltage", plan.Steps.Min(step => step.Ac?.LowestPu) is { } pu
            ? FormattableString.Invariant($"{pu:0.000} p.u.")
            : Words.Missing, "in the AC power flow"),
    ];
}
