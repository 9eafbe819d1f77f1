using Stormline.Optimization.Linear;
using Stormline.Uncertainty.Copulas;

namespace Stormline.Studies.Pickup.Model;

/// <summary>
/// One step's frequency limit: the CVaR of the net load that an area adds is within its allowance. The model starts
/// with the reduced scenarios, and gains the full sample's tail wherever a solution breaks the limit on it.
/// </summary>
internal sealed class FrequencyRows
{
    private readonly AreaModel owner;
    private readonly Sample sample;
    private readonly int step;
    private readonly Expression allowanceKw;
    private readonly IReadOnlyList<double[]> swingsKw;

    /// <param name="swingsKw">Net load that others add, by scenario.</param>
    public FrequencyRows(
        AreaModel owner,
        Sample sample,
        int step,
        Expression allowanceKw,
        IReadOnlyList<double[]> swingsKw
    )
    {
        (this.owner, this.sample, this.step) = (owner, sample, step);
        (this.allowanceKw, this.swingsKw) = (allowanceKw, swingsKw);
        MarginKw = owner.Model.Continuous(0, 0);

        var (reduceTo, alpha) = (owner.Study.Request.Scenarios.ReduceTo, owner.Study.IslandAlpha);
        var groups = TailReduction.Groups(IncrementsKw(EvenPace()), reduceTo, alpha);
        var risk = new RiskRows(
            owner.Model,
            groups.ConvertAll(group => IncrementKw(new(group.Select(scenario => (scenario, 1.0 / group.Length))))),
            groups.ConvertAll(group => (double)group.Length / sample.Count),
            groups.Count == 1 ? 0 : alpha
        );
        owner.Model.Add(risk.Cvar <= allowanceKw - MarginKw);
    }

    /// <summary>Held back from the allowance. It is 0 unless a solver sets its bounds.</summary>
    public Expression MarginKw { get; }

    /// <summary>By how much a solution passes the allowance on the full sample, and the row that forbids it.</summary>
    public (double ExcessKw, Func<Row> Cut) Check(Solution solution)
    {
        var increments = IncrementsKw(solution);
        var tail = sample.Tail(increments);
        return (tail.MeanOf(increments) - solution[allowanceKw], () => IncrementKw(tail) <= allowanceKw - MarginKw);
    }

    /// <summary>By scenario, how far a solution's net load is above its CVaR.</summary>
    public double[] SwingKw(Solution solution)
    {
        var increments = IncrementsKw(solution);
        var cvarKw = sample.CvarKw(increments);
        return Array.ConvertAll(increments, kw => kw - cvarKw);
    }

    // Scenarios are ranked before there is a plan, as if all loads came on together at the pace that generators allow.
    private Func<int, int, double> EvenPace()
    {
        var (study, area) = (owner.Study, owner.Area);
        var coldKw = (1 + study.ColdShare) * area.Loads.Sum(load => study.Radial.Loads[load].Kw);
        var pace = Math.Max(1.0 / study.Steps, study.FirmAllowanceKw(area) / Math.Max(1, coldKw));
        return (_, at) => Math.Min(1, pace * (at + 1));
    }

    private double[] IncrementsKw(Solution solution) => IncrementsKw((load, at) => solution[owner.Level(load, at)]);

    private double[] IncrementsKw(Func<int, int, double> level)
    {
        var increments = sample.IncrementsKw(owner.Area, step, level);
        foreach (var swingKw in swingsKw)
        {
            Sample.AddTo(increments, 1, swingKw);
        }

        return increments;
    }

    private Expression IncrementKw(Blend blend) =>
        sample.IncrementKw(owner.Area, step, owner.Level, blend) + swingsKw.Sum(blend.MeanOf);
}
