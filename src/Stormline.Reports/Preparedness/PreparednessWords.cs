using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Preparedness.Request;
using Stormline.Studies.Preparedness.Review;

namespace Stormline.Reports.Preparedness;

/// <summary>The sentences of a preparedness report. Each is empty where it has nothing to say.</summary>
internal sealed class PreparednessWords(PreparednessResult result)
{
    private readonly double alpha = result.Request.Risk.Alpha;
    private readonly int crews = result.Plan.Crews.Sum(region => region.Count);

    public string WorstStorm =>
        result.Scenarios.First(storm => storm.Name == result.WorstStorm.Scenario) is { Loss.Total: > 0 } worst
            ? Words.Sentences(
                $"Scenario {worst.Name} brings down {Words.Count(worst.LinesDown, "line")}, and ends at hour "
                    + $"{Words.Number(worst.StormEndH)}.",
                $"The crews mend {Words.Number(worst.LinesMended)} within the horizon.",
                IdleCrews > 0 ? $"This storm leaves {Words.Count(IdleCrews, "crew")} idle." : "",
                "The loss is "
                    + Itemized(
                        (worst.Loss.Shed, "shed load"),
                        (worst.Loss.LinesOut, "lines out"),
                        (worst.Loss.Fuel, "fuel burnt"),
                        (worst.Loss.Switching, "switching")
                    )
            )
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

    private int IdleCrews =>
        crews
        - result
            .WorstStorm.Repairs.Where(repair => repair.Crew is not null)
            .DistinctBy(repair => (repair.Region, repair.Crew))
            .Count();

    private bool SendsNothing => result.Plan is { MobileGenerators: [], MobileStorage: [], Fuel: [] } && Hired == 0;

    private int Hired => Math.Max(0, crews - result.Request.Crews.Own.GetValueOrDefault());

    private string Saving
    {
        get
        {
            var loss = $"The loss is {Words.Money(result.Cvar)} {Measure}";
            var total = result.StagingCost.Total + result.Cvar;
            return result.Scenarios.All(storm => storm.BaselineLoss == 0) ? "No scenario causes any loss."
                : SendsNothing && Math.Abs(total - result.Baseline.Cvar) < 0.5 ? $"{loss}."
                : $"{loss}, against {Words.Money(result.Baseline.Cvar)} with nothing staged or hired. "
                    + $"With the staging paid it is {Words.Money(total)}, which is "
                    + $"{Words.Change(total - result.Baseline.Cvar, Words.Money)}.";
        }
    }

    // Warnings about the time limit could push this one off the top of the page.
    private string CutOff =>
        result.Warnings.Any(HorizonWarning.Is) ? "The horizon ends before the outages do, and cuts losses off." : "";

    private string FreshStorms =>
        result.OutOfSample is { } fresh
            ? $"On {Words.Count(fresh.Draws ?? result.Request.Validation.FreshStorms, "fresh storm")}, staging and "
                + $"loss come to {Words.Money(fresh.Objective)} (95% interval {Words.Money(fresh.Low)} to "
                + $"{Words.Money(fresh.High)}), against {Words.Money(result.Objective ?? 0)} as planned."
            : $"It was not checked on any storm beyond its {Words.Count(result.Scenarios.Count, "scenario")}.";

    public Decision Decision(AcCheck acCheck)
    {
        var (plan, cost) = (result.Plan, result.StagingCost);
        string?[] items =
        [
            Units(plan.MobileGenerators, "generator", "generators"),
            Units(plan.MobileStorage, "battery", "batteries"),
            plan.Fuel.Count > 0 ? $"{Words.Number(plan.Fuel.Sum(fuel => fuel.Litres))} litres of fuel" : null,
            Words.Count(crews, "crew") + (Hired > 0 ? $" ({Words.Number(Hired)} hired)" : ""),
        ];
        return new(
            SendsNothing ? "Send no unit or fuel, and hire no crew." : $"Send {Words.List(items.OfType<string>())}."
        )
        {
            Cost = Itemized((cost.Units, "units"), (cost.Fuel, "fuel"), (cost.Crews, "hired crews")),
            Benefit = Saving,
            Certainty = Words.Sentences(Proof.Sentence(result, "staging and loss", Words.Money), FreshStorms),
            Caution = Words.Sentences(CutOff, acCheck.Alarm),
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

        // Months in which only the unprepared feeder would still be dark would flatter the share.
        var served = result.Served.Reverse().SkipWhile(point => point.Plan > 1 - 1e-9).ToList();
        served = served.Count > 0 ? served : [.. result.Served];
        yield return new(
            "Load served",
            Words.Percent(served.Average(point => point.Plan)),
            $"over {Words.Number(served.Count * result.Request.StepHours)} h; "
                + $"a load is out for {Words.Number(Mean(storm => storm.OutageHours))} h on average"
        );
    }

    private static string? Units(IReadOnlyList<StagedUnit> units, string one, string many) =>
        units.Count == 0
            ? null
            : $"{Words.Count(units.Count, one, many)} "
                + $"(to {Words.List(units.Select(unit => unit.Bus).Distinct(), most: 4)})";

    /// <summary>A sum and those of its parts that cost something, to the end of a sentence.</summary>
    private static string Itemized(params IEnumerable<(double Dollars, string What)> parts)
    {
        var total = Words.Money(parts.Sum(part => part.Dollars));
        return parts.Where(part => Math.Round(part.Dollars) != 0).ToList() switch
        {
            [] => $"{total}.",
            [var only] => $"{total}, all for {only.What}.",
            var paid => $"{total}: {Words.List(paid.Select(part => $"{Words.Money(part.Dollars)} for {part.What}"))}.",
        };
    }
}
