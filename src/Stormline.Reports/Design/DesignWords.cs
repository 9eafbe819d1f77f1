using Stormline.Reports.Pages;
using Stormline.Studies.Design;

namespace Stormline.Reports.Design;

/// <summary>A design result in plain words. A sentence that does not apply is empty.</summary>
internal sealed class DesignWords(DesignResult result)
{
    public const string Nothing = "Nothing done";
    public const string HardeningOnly = "Hardening only";
    public const string FullPlan = "Full plan";

    // Fresh storms that cost this much more than planned, as a share, are worth a caution at the top.
    private const double MostOptimism = 0.2;

    private readonly DesignRequest request = result.Request;
    private readonly YearlyCosts costs = result.Costs;
    private readonly bool buildsNothing = result.Purchases.Count == 0;

    public string Objective =>
        $"The investment is spread over {Words.Number(request.LifetimeYears)} years. A year has "
        + $"{Words.Number(request.StormsPerYear)} {(request.StormsPerYear == 1 ? "storm" : "storms")} on average, "
        + "each costed at the mean of "
        + (request.Risk.Alpha > 0 ? $"the worst {Words.Percent(1 - request.Risk.Alpha)} of " : "")
        + $"{Words.Count(result.Scenarios.Count, "scenario")}."
        + (request.Budget is { } budget ? $" The budget is {Words.Money(budget)}." : "")
        + (
            request.Crews is null
                ? " Every broken line has a crew of its own."
                : " Each line waits for a crew as long as it would with nothing built, which usually errs against the "
                    + "plan. The cost and its proof are about those waits. Fresh storms use the plan's own."
        );

    public string Overfit =>
        result.OutOfSample switch
        {
            null when request.Scenarios.File is not null =>
                "The scenarios came from a damage file, so there are no fresh storms to check the plan on.",
            null => "The plan was not checked on fresh storms. "
                + "Its cost on the planning storms is likely to be too low.",
            { Optimism: > 0 and var optimism } fresh =>
                "A plan fits the storms that it was made for. On fresh storms this one costs "
                    + $"{Words.Percent(optimism)} more than on its "
                    + $"{Words.Count(result.Scenarios.Count, "planning storm")}. "
                    + (
                        fresh.Plan.Low > costs.Objective
                            ? "That is more than the check's own noise; a higher scenarios.count narrows it."
                            : "That is within the check's own noise; more validation.freshStorms would tell."
                    ),
            { Optimism: < 0 and var optimism } =>
                $"On fresh storms the plan costs {Words.Percent(-optimism)} less than on its planning storms, "
                    + "which were harsher than most.",
            _ => "",
        };

    public string Replication =>
        result.Replication is { } gap
            ? $"Planning again for {Words.Count(gap.Replications, "new set")} of storms shows, with 95% confidence, "
                + $"that the plan costs at most {PerYear(gap.High)}"
                + (gap.HighShare is { } share ? $" ({Words.Percent(share)})" : "")
                + " more than the best plan for all storms."
            : "";

    public string WorstStorm =>
        result.Scenarios.FirstOrDefault(scenario => scenario.Name == result.WorstStorm?.Scenario) is { } worst
            ? $"Scenario {worst.Name} costs the plan most: {Toll(worst.Plan)}. "
                + $"With nothing done it costs {Toll(worst.Baseline)}."
            : "No scenario damages the planned feeder.";

    private string Cost =>
        buildsNothing
            ? $"Storms cost the feeder as it stands {PerYear(costs.Objective)}."
            : $"{Words.Money(costs.Investment)} once, which is {PerYear(costs.InvestmentPerYear)} over "
                + $"{Words.Number(request.LifetimeYears)} years.";

    private string Saving =>
        buildsNothing
            ? ""
            : $"With nothing done, storms cost {PerYear(result.Baseline.Objective)}. With this plan they cost "
                + $"{PerYear(costs.Objective)}, the investment included. That is "
                + $"{Words.Change(costs.Objective - result.Baseline.Objective, Words.Money)}.";

    private string FreshStorms =>
        result.OutOfSample is { } fresh
            ? $"On {Words.Count(fresh.Storms, "fresh storm")} that it was not planned for, it costs "
                + PerYear(fresh.Plan.Objective)
                + (
                    buildsNothing
                        ? "."
                        : $", {Words.Change(fresh.Plan.Objective - fresh.Baseline.Objective, Words.Money)} "
                            + "than doing nothing."
                )
            : "";

    private string OverfitAlarm =>
        result.OutOfSample?.Optimism > MostOptimism
            ? $"The plan does far better on its {Words.Count(result.Scenarios.Count, "planning storm")} than on fresh "
                + "ones. Budget by the fresh figure, and raise scenarios.count for a sturdier plan."
            : "";

    public Decision Decision(AcCheck acCheck) =>
        new(buildsNothing ? "Build nothing." : $"{Words.Capitalized(Words.List(Actions()))}.")
        {
            Cost = Cost,
            Benefit = Saving,
            Certainty = Words.Sentences(Proof.Sentence(result, "the cost", PerYear), FreshStorms),
            Caution = Words.Sentences(OverfitAlarm, acCheck.Alarm),
        };

    public IEnumerable<KeyFigure> KeyFigures()
    {
        double ShedKwh(Func<ScenarioOutcome, StormCost> of) =>
            result.Scenarios.Sum(scenario => scenario.Probability * of(scenario).ShedKwh);

        yield return new("Investment", Words.Money(costs.Investment), PerYear(costs.InvestmentPerYear));
        yield return new("Cost a year", Words.Money(costs.Objective), $"from {Words.Money(result.Baseline.Objective)}");
        yield return new(
            "Load shed in a storm",
            $"{Words.Number(ShedKwh(storm => storm.Plan))} kWh",
            $"from {Words.Number(ShedKwh(storm => storm.Baseline))} kWh"
        );
        if (result.OutOfSample?.Plan is { } fresh)
        {
            yield return new(
                "On fresh storms",
                Words.Money(fresh.Objective),
                $"{Words.Money(fresh.Low)} to {Words.Money(fresh.High)}"
            );
        }

        if (result is { Gap: { } gap, Bound: { } bound })
        {
            yield return new("Proven gap", Words.Percent(gap), $"bound {Words.Money(bound)}");
        }
    }

    private static string PerYear(double dollars) => $"{Words.Money(dollars)} a year";

    private static string Toll(StormCost storm) =>
        $"{Words.Money(storm.Total)}, with {Words.Count(storm.LinesDown, "line")} down";

    private IEnumerable<string> Actions()
    {
        var bought = result.Purchases.ToLookup(purchase => purchase.Measure);
        if (bought[Measure.Hardening].ToList() is { Count: > 0 } lines)
        {
            yield return $"harden {Words.Count(lines.Count, "line")} "
                + $"({Words.Count(lines.Sum(line => line.Poles ?? 0), "pole")})";
        }

        if (bought[Measure.Switch].Count() is > 0 and var switches)
        {
            yield return $"add {Words.Count(switches, "switch", "switches")}";
        }

        if (bought[Measure.Generator].Count() is > 0 and var generators)
        {
            yield return $"install {Words.Count(generators, "generator")}";
        }
    }
}
