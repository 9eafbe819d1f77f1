using Stormline.Optimization.Decomposition.Work;

namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>
/// What the linear master proved: every plan x costs at least Bound + Slopes × (x - Point), and no term is negative.
/// </summary>
internal sealed record ReducedCosts(double Bound, double[] Point, double[] Slopes)
{
    /// <summary>The integer variables that no plan can move without costing more than the best plan does.</summary>
    public IEnumerable<Restriction> Fixed(Agenda agenda)
    {
        if (agenda.Best is not { } best)
        {
            return [];
        }

        var room = best.Objective - Bound + (1e-6 * agenda.Scale);
        return Enumerable
            .Range(0, Point.Length)
            .Where(index => agenda.FirstStage.Variables[index].IsInteger && Point[index] == best.Plan[index])
            .Where(index => Math.Abs(Slopes[index]) > room)
            .Select(index => new Restriction(index, Point[index], Point[index]));
    }
}
