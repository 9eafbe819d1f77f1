using Stormline.Optimization;
using Stormline.Optimization.Linear;
using Stormline.Uncertainty.Copulas;

namespace Stormline.Studies.Pickup.Model;

/// <summary>
/// One step's frequency limit: the CVaR of the net load that an area adds is within its allowance. The model starts with
/// the reduced scenarios, and gains the full sample's tail wherever a solution breaks the limit on it.
/// </summary>
internal sealed class FrequencyRows
{
    private readonly AreaModel owner;
    private readonly Outcomes outcomes;
    private readonly double[][] scenarios;
    private readonly double[] probabilities;
    private readonly int step;
    private readonly double alpha;
    private readonly Expression roomKw;

    public FrequencyRows(AreaModel owner, Outcomes outcomes, Strategy strategy, int step, Expression allowanceKw)
    {
        (this.owner, this.outcomes, this.step) = (owner, outcomes, step);
        scenarios = outcomes.For(strategy);
        probabilities = Array.ConvertAll(scenarios, _ => 1.0 / scenarios.Length);
        alpha = owner.Study.Request.Risk.Alpha;
        AllowanceKw = allowanceKw;
        MarginKw = owner.Model.Continuous(0, 0);
        roomKw = allowanceKw - MarginKw;

        var groups = TailReduction.Groups(Increments(EvenPace()), owner.Study.Request.Scenarios.ReduceTo, alpha);
        var means = groups.ConvertAll(group => Blend(group.Select(scenario => (scenario, 1.0 / group.Length))));
        var risk = new RiskRows(
            owner.Model, means, groups.ConvertAll(group => (double)group.Length / scenarios.Length),
                groups.Count == 1 ? 0 : alpha);
        owner.Model.Add(risk.Cvar <= roomKw);
    }

    public Expression AllowanceKw { get; }

    /// <summary>Held back from the allowance. It is 0 unless a solver sets its bounds.</summary>
    public Expression MarginKw { get; }

    /// <summary>By how much a solution passes the allowance on the full sample, and the row that forbids it.</summary>
    public (double ExcessKw, Func<Row> Cut) Check(Solution solution)
    {
        var increments = Increments((load, at) => solution[owner.Level(load, at)]);
        var tail = Risk.TailWeights(increments, probabilities, alpha).Index().Where(each => each.Item > 0).ToList();
        return (tail.Sum(each => each.Item * increments[each.Index]) - solution[AllowanceKw], () => Blend(tail) <= roomKw);
    }

    // Scenarios are ranked before there is a plan, as if all loads came on together at the pace that generators allow.
    private Func<int, int, double> EvenPace()
    {
        var (study, area) = (owner.Study, owner.Area);
        var coldKw = (1 + study.ColdShare) * area.Loads.Sum(load => study.Radial.Loads[load].Kw);
        var pace = Math.Max(1.0 / study.Steps, study.GeneratorAllowanceKw(area) / Math.Max(1, coldKw));
        return (_, at) => Math.Min(1, pace * (at + 1));
    }

    private double[] Increments(Func<int, int, double> level) =>
        [.. scenarios.Select(outcomes.IncrementKw(owner.Area, step, level))];

    private Expression Blend(IEnumerable<(int Scenario, double Weight)> weights) =>
        outcomes.IncrementKw(
            owner.Area, step, owner.Level, [.. weights.Select(each => (scenarios[each.Scenario], each.Weight))]);
}
