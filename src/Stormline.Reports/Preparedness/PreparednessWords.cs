using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;

namespace Stormline.Reports.Preparedness;

/// <summary>The sentences of a preparedness report. Each is empty where it has nothing to say.</summary>
internal sealed class PreparednessWords(PreparednessResult result)
{
    private readonly double alpha = result.Request.Risk.Alpha;

    public string Headline
    {
        get
        {
            var plan = result.Plan;
            string?[] items =
            [
                plan.MobileGenerators.Count > 0 ? Words.Count(plan.MobileGenerators.Count, "generator") : null,
                plan.MobileStorage.Count > 0 ? Words.Count(plan.MobileStorage.Count, "battery", "batteries") : null,
                plan.Fuel.Count > 0 ? $"{Words.Number(plan.Fuel.Sum(fuel => fuel.Litres))} litres of fuel" : null,
                Words.Count(plan.Crews.Sum(crews => crews.Count), "crew"),
            ];
            return $"Stage {Words.List(items.OfType<string>())}, for {Words.Money(result.StagingCost.Total)}.";
        }
    }

    public string Saving => result.Scenarios.All(storm => storm.BaselineLoss == 0)
        ? "No scenario causes any loss."
        : $"The loss is then {Words.Money(result.Cvar)} {Measure}. With nothing staged or hired it is "
            + $"{Words.Money(result.Baseline.Cvar)}.";

    public string FreshStorms => result.OutOfSample is { } fresh
        ? $"On {Words.Count(result.Request.Validation.FreshStorms, "fresh storm")}, staging and loss come to "
            + $"{Words.Money(fresh.Objective)} "
            + $"(95% interval {Words.Money(fresh.Low)} to {Words.Money(fresh.High)}), against "
            + $"{Words.Money(result.Objective ?? 0)} as planned."
        : "";

    public string WorstStorm =>
        result.Scenarios.First(storm => storm.Name == result.WorstStorm.Scenario) is { Loss.Total: > 0 } worst
            ? $"Scenario {worst.Name} brings down {Words.Count(worst.LinesDown, "line")}, and ends at hour "
                + $"{Words.Number(worst.StormEndH)}. "
                + $"The crews mend {Words.Number(worst.LinesMended)} within the horizon. It costs "
                + $"{Words.Money(worst.Loss.Shed)} in shed load, "
                + $"{Words.Money(worst.Loss.LinesOut)} in lines out, {Words.Money(worst.Loss.Fuel)} in fuel "
                + $"and {Words.Money(worst.Loss.Switching)} in switching."
            : "";

    public string Comparison => result.Comparison.Count == 0
        ? ""
        : $"A plan was made for each alpha, and all were put through "
            + $"{(result.OutOfSample is null ? "the scenarios" : "the same fresh storms")}. "
            + "The value of CVaR is how much more the plan for the mean costs in that alpha's tail. "
            + "The cost of caution is how much more that alpha's plan costs on average. Both include staging.";

    public string AcCheck => result.AcCheck is { } check
        ? $"The schedules keep the limits of a linear three-phase flow. An AC power flow then checked "
            + $"{Words.Count(check.States, "operating state")}"
            + (check.Unsolved > 0 ? $", and did not converge in {Words.Number(check.Unsolved)}." : ".")
        : "";

    private string Measure => alpha == 0 ? "on average" : $"on average in the worst {Words.Percent(1 - alpha)} of storms";

    public IEnumerable<KeyFigure> KeyFigures()
    {
        var cost = result.StagingCost;
        yield return new(
            "Staging",
            Words.Money(cost.Total),
            $"units {Words.Money(cost.Units)}, fuel {Words.Money(cost.Fuel)}, crews {Words.Money(cost.Crews)}");
        yield return new(
            "Expected loss",
            Words.Money(result.ExpectedLoss),
            $"{Words.Money(result.Baseline.ExpectedLoss)} unprepared");
        if (alpha > 0)
        {
            yield return new(
                "Value at risk",
                Words.Money(result.ValueAtRisk),
                $"not passed in {Words.Percent(alpha)} of storms");
            yield return new("CVaR", Words.Money(result.Cvar), Measure);
        }

        yield return new(
            "Load served",
            Words.Percent(result.Scenarios.Sum(storm => storm.Probability * storm.ServedShare)),
            $"a load is out for {Words.Number(result.Scenarios.Sum(storm => storm.Probability * storm.OutageHours))} "
                + $"hours on average");
    }
}
