using Stormline.Reports.Pages;
using Stormline.Studies.Pickup;

namespace Stormline.Reports.Pickup;

/// <summary>The recommended strategy in plain words. A sentence that does not apply is empty.</summary>
internal sealed class PickupWords(PickupResult result, Strategy recommended)
{
    private const double LowShare = 0.5;

    private readonly StrategyResult plan = result.Strategies[recommended];

    public string Strategies =>
        Words.Sentences([
            $"The order above is the {PickupTables.NameOf(recommended)} plan.",
            .. result.Strategies.Keys.Select(strategy =>
                strategy switch
                {
                    Strategy.Unlimited => "The unlimited plan trusts the forecast.",
                    Strategy.Centralized =>
                        "The centralized plan allows for forecast errors, with one model of each island.",
                    _ => "The distributed plan allows for forecast errors, "
                        + "and each microgrid keeps its model to itself.",
                }
            ),
        ]);

    /// <summary>The plan that ignores forecast errors, when it is not the recommended one.</summary>
    private StrategyResult? Bold =>
        recommended == Strategy.Unlimited ? null : result.Strategies.GetValueOrDefault(Strategy.Unlimited);

    private string Headline =>
        plan.Steps.Any(step => step.PickedUp.Count > 0)
            ? Words.Sentences(IsolationWords.First(result.Isolation, HasFaults), Start, Order)
            : Order;

    private bool HasFaults => result.Request.Faults is not { Lines: [], Controllers: [], CommunicationLost: false };

    private string Start =>
        result.Islands.Count > 0
            ? "With every load switched off, start "
                + $"{Words.List(result.Islands.Select(island => island.Former), most: 6)}."
            : "";

    private string Order =>
        plan.Steps.Where(step => step.PickedUp.Count > 0).ToList() is [var first, ..] busy
            ? $"Pick up {Words.Count(first.PickedUp.Count, "load")} ({Words.Number(first.RestoredKw)} kW) first, and "
                + $"restore {Words.Percent(busy[^1].RestoredShare)} of the load by minute "
                + $"{Words.Number(PickupTables.MinuteOf(busy[^1], result.Request))}."
            : "No load can be picked up.";

    private string Cost =>
        Bold is { Objective: > 0 and var most } && most > plan.Objective
            ? $"Allowing for forecast errors gives up {Words.Percent(1 - (plan.Objective / most))} of the value of the "
                + "energy served."
            : "";

    private string Risk =>
        $"Its riskiest step breaks the frequency limit in {Words.Percent(plan.RiskIndex.Max())} of "
        + Words.Count(plan.Steps[0].FreshSamples ?? result.Request.Scenarios.Fresh, "fresh sample")
        + (Bold is { } bold ? $", against {Words.Percent(bold.RiskIndex.Max())} when trusting the forecast." : ".");

    private string Proof =>
        result is { Bound: { } bound, Gap: { } gap }
            ? $"No plan within these limits has a value above {Words.Number(bound)}, so this one is within "
                + $"{Words.Percent(gap)} of the best."
            : "Nothing is proven about how much better another plan could be.";

    private string Distributed =>
        recommended == Strategy.Centralized
        && plan.Objective > 0
        && result.Strategies.GetValueOrDefault(Strategy.Distributed) is { PlannedWhole: false } distributed
        && result.Admm.Count > 0
            ? "Microgrids that keep their models to themselves reach "
                + $"{Words.Percent(distributed.Objective / plan.Objective)} of its value."
            : "";

    private string AcAlarm =>
        plan.Steps.Where(step => step.Ac?.Violations.Count > 0).ToList() is [_, ..] broken
            ? "An AC power flow finds a voltage or a loading outside the limits in "
                + (broken.Count > 1 ? "steps " : "step ")
                + $"{Words.List(broken.Select(step => Words.Number(step.Step)))}."
            : "";

    // Stored energy costs a plan nothing, so it may leave none for the time after its last step.
    private string Batteries =>
        result.Request.Storage.Where(unit => KwhLeft(unit) < LowShare * unit.Soc * unit.Kwh).ToList()
            is [_, ..] low
            ? $"By minute {Words.Number(60 * result.Request.StepHours * plan.Steps.Count)}, where the plan ends, it "
                + $"has used over half of the charge of {Words.List(low.Select(unit => unit.Name))}."
            : "";

    public Decision Decision() =>
        new(Headline)
        {
            Cost = Cost,
            Benefit = Risk,
            Certainty = Words.Sentences(Proof, Distributed),
            Caution = Words.Sentences(AcAlarm, Batteries),
        };

    public IEnumerable<KeyFigure> KeyFigures() =>
        [
            new(
                "Load restored",
                Words.Percent(plan.RestoredShare[^1]),
                $"of {Words.Number(result.Loads.Sum(load => load.Kw))} kW"
            ),
            new("Highest risk", Words.Percent(plan.RiskIndex.Max()), "in any one step"),
            new("Value", Words.Number(plan.Objective), "of the energy served, less fuel and operations"),
            new(
                "Lowest voltage",
                Words.OrMissing(plan.Steps.Min(step => step.Ac?.LowestPu), Words.PerUnit),
                "in the AC power flow"
            ),
        ];

    private double KwhLeft(PickupBattery unit) =>
        plan
            .Steps.SelectMany(step => step.Units.Where(setting => setting.Name == unit.Name))
            .Aggregate(
                unit.ToBattery(),
                (battery, setting) => battery with { StartKwh = battery.KwhAfter(setting.Kw, result.Request.StepHours) }
            )
            .StartKwh;
}
