using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;

namespace Stormline.Reports.Preparedness;

/// <summary>The sentences of a preparedness report. Each is empty where it has nothing to say.</summary>
internal sealed class PreparednessWords(PreparednessResult result)
{
    private readonly double alpha = result.Request.Risk.Alpha;

    public string WorstStorm =>
        result.Scenarios.First(storm => storm.Name == result.WorstStorm.Scenario) is { Loss.Total: > 0 } worst
            ? $"Scenario {worst.Name} brings down {Words.Count(worst.LinesDown, "line")}, and ends at hour "
                + $"{Words.Number(worst.StormEndH)}. "
                + $"The crews mend {Words.Number(worst.LinesMended)} within the horizon. It costs "
                + $"{Words.Money(worst.Loss.Shed)} in shed load, "
                + $"{Words.Money(worst.Loss.LinesOut)} in lines out, {Words.Money(worst.Loss.Fuel)} in fuel "
                + $"and {Words.Money(worst.Loss.Switching)} in switching."
            : "";

    public string Comparison =>
        result.Comparison.Count == 0
            ? ""
            : "A plan was made for each alpha, and all were put through "
                + $"{(result.OutOfSample is null ? "the scenarios" : "the same fresh storms")}. "
                + "The value of CVaR is how much more the plan for the mean costs in that alpha's tail. "
                + "The cost of caution is how much more that alpha's plan costs on average. Both include staging.";

    private string Measure =>
        alpha == 0 ? "on average" : $"on average in the worst {Words.Percent(1 - alpha)} of storms";

    private string Saving =>
        result.Scenarios.All(storm => storm.BaselineLoss == 0)
            ? "No scenario causes any loss."
            : $"The loss is {Words.Money(result.Cvar)} {Measure}, against {Words.Money(result.Baseline.Cvar)} with nothing "
                + "staged or hired. With the staging paid, that is "
                + $"{Words.Change(result.StagingCost.Total + result.Cvar - result.Baseline.Cvar, Words.Money)}.";

    private string FreshStorms =>
        result.OutOfSample is { } fresh
            ? $"On {Words.Count(result.Request.Validation.FreshStorms, "fresh storm")}, staging and loss come to "
                + $"{Words.Money(fresh.Objective)} (95% interval {Words.Money(fresh.Low)} to {Words.Money(fresh.High)}), "
                + $"against {Words.Money(result.Objective ?? 0)} as planned."
            : "";

    public Decision Decision(AcCheck acCheck)
    {
        var (plan, cost) = (result.Plan, result.StagingCost);
        string?[] items =
        [
            plan.MobileGenerators.Count > 0 ? Words.Count(plan.MobileGenerators.Count, "generator") : null,
            plan.MobileStorage.Count > 0 ? Words.Count(plan.MobileStorage.Count, "battery", "batteries") : null,
            plan.Fuel.Count > 0 ? $"{Words.Number(plan.Fuel.Sum(fuel => fuel.Litres))} litres of fuel" : null,
            Words.Count(plan.Crews.Sum(crews => crews.Count), "crew"),
        ];
        return new($"Stage {Words.List(items.OfType<string>())}.")
        {
            Cost =
                $"{Words.Money(cost.Total)}: {Words.Money(cost.Units)} for units, {Words.Money(cost.Fuel)} for fuel "
                + $"and {Words.Money(cost.Crews)} for hired crews.",
            Benefit = Saving,
            Certainty = Words.Sentences(Proof.Sentence(result, "staging and loss", Words.Money), FreshStorms),
            Caution = acCheck.Alarm,
        };
    }

    public IEnumerable<KeyFigure> KeyFigures()
    {
        double Mean(Func<StormOutcome, double> of) => result.Scenarios.Sum(storm => storm.Probability * of(storm));

        yield return new("Staging", Words.Money(result.StagingCost.Total), "spent before the storm");
        yield return new(
            "Expected loss",
            Words.Money(result.ExpectedLoss),
            $"{Words.Money(result.Baseline.ExpectedLoss)} unprepared"
        );
        if (alpha > 0)
        {
            yield return new(
                "Value at risk",
                Words.Money(result.ValueAtRisk),
                $"not exceeded in {Words.Percent(alpha)} of storms"
            );
            yield return new("CVaR", Words.Money(result.Cvar), Measure);
        }

        yield return new(
            "Load served",
            Words.Percent(Mean(storm => storm.ServedShare)),
            $"a load is out for {Words.Number(Mean(storm => storm.OutageHours))} hours on average"
        );
    }
}
