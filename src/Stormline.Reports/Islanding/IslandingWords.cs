using Stormline.Reports.Pages;
using Stormline.Studies.Islanding;

namespace Stormline.Reports.Islanding;

/// <summary>A switching sequence in plain words. A sentence that does not apply is empty.</summary>
internal sealed class IslandingWords(IslandingResult result)
{
    private readonly IReadOnlyList<PlannedStep> steps = result.Steps;
    private readonly double stepHours = result.Request.StepHours;
    private readonly int operations = result.Steps.Sum(step => step.Operations.Count);

    public bool HasWindRisk => result.BatteryRisk.Any(curve => curve.Points.Any(point => point.Risk > 0));

    private string Headline =>
        Words.Sentences(
            IsolationWords.First(result.Isolation),
            (Within(steps[0]).Any(), steps.Skip(1).FirstOrDefault(step => step.Operations.Count > 0)) switch
            {
                (false, null) => $"Leave the {Switches} as they are, however long the outage lasts.",
                (false, { } next) => $"Leave the {Switches} as they are for now. {Later(next)}",
                (_, null) => $"{Now}: {Order(steps[0])}. Nothing changes after that.",
                (_, { } next) => $"{Now}: {Order(steps[0])}. {Later(next)}",
            }
        );

    private string Switches => result.Isolation.Count > 0 ? "other switches" : "switches";

    private string Now => result.Isolation.Count > 0 ? "Next" : "Now";

    private string Cost =>
        operations == 0
            ? "No switch is operated."
            : $"{Words.Count(operations, "switch operation")} if the outage runs its longest, at an expected cost of "
                + $"{Words.Number(steps.Sum(step => step.Probability * step.Operations.Sum(one => one.Cost)))}.";

    private string Gain =>
        Words.Sentences(
            ShareServed(step => step.Critical) is { } critical
                ? $"It serves {Words.Percent(critical)} of the critical load's energy."
                : "",
            "The expected value, weight times kW served less the cost of switching, is "
                + $"{Words.Number(result.Objective ?? 0)}.",
            result is { Baseline.Objective: > 0 and var idle, Objective: { } best } && best > idle
                ? $"That is {Words.Percent((best / idle) - 1)} more than with no switching."
                : ""
        );

    private string Certainty =>
        Words.Sentences(
            result.Gap == 0
                ? result.Configurations == 1
                    ? "There is no other configuration."
                    : $"No sequence of the {Words.Count(result.Configurations, "configuration")} does better."
                : $"Not every sequence was tried. None has an expected value above {Words.Number(result.Bound ?? 0)}.",
            HasWindRisk
                ? "Wind counts at the output that it reaches "
                    + $"{Words.Percent(result.Request.WindReliability)} of the time."
                : ""
        );

    private string Shedding =>
        steps[0].Shed is [_, ..] shed
            ? $"The sources cannot carry all load. Shed {Words.Number(shed.Sum(load => load.ShedKw))} kW of "
                + $"{Words.Count(shed.Count, "load")} now, as listed under Load served."
            : "";

    public Decision Decision() =>
        new(Headline)
        {
            Cost = Cost,
            Benefit = Gain,
            Certainty = Certainty,
            Caution = Words.Sentences(Shedding, "Voltages and line ratings are not checked."),
        };

    public IEnumerable<KeyFigure> KeyFigures() =>
        [
            Share("Critical load served", step => step.Critical),
            Share("Other load served", step => step.Noncritical),
            new("Switch operations", Words.Number(operations), "in the longest outage"),
            new(
                "Outage to come",
                $"{Words.Number(steps.Sum(step => step.Probability) * stepHours)} h",
                $"expected; at most {Words.Number(steps.Count * stepHours)} h"
            ),
        ];

    private IEnumerable<SwitchOperation> Within(PlannedStep step) =>
        step.Operations.Skip(step.Step == steps[0].Step ? result.Isolation.Count : 0);

    private string Order(PlannedStep step) =>
        string.Join(
            ", then ",
            from operation in Within(step)
            group operation.Switch by operation.Action into same
            select $"{IslandingTables.Verb(same.Key)} {Words.List(same, most: 6)}"
        );

    private string Later(PlannedStep step) =>
        $"If the outage passes {Words.Number((step.Step - 1) * stepHours)} h: {Order(step)}.";

    private KeyFigure Share(string label, Func<PlannedStep, ServedKw> of) =>
        ShareServed(of) is { } share
            ? new(label, Words.Percent(share), "of its expected energy")
            : new(label, Words.Missing, "there is no such load");

    private double? ShareServed(Func<PlannedStep, ServedKw> of) =>
        steps.Sum(step => step.Probability * of(step).DemandKw) is > 0 and var demandKw
            ? steps.Sum(step => step.Probability * of(step).Kw) / demandKw
            : null;
}
