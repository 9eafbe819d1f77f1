using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Linear;

namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>Finds a first plan, which every method then starts from.</summary>
internal sealed record OpeningPhase(bool Searched = false, bool TriedObvious = false) : Phase
{
    /// <summary>The given plan, or else the most promising one, or else the nearest to doing nothing.</summary>
    public static double[]? FirstPlan(Agenda agenda) =>
        agenda.Settings.Method == SolveMethod.Evaluate ? agenda.Settings.Start
        : agenda.Settings.Start is { } given ? agenda.Nearest(given)
        : Obvious(agenda).FirstOrDefault() ?? agenda.Nearest(new double[agenda.FirstStage.Count]);

    public override Phase? Advance(Agenda agenda, Answer answer)
    {
        if (!TriedObvious && agenda.Settings.Method != SolveMethod.Evaluate && Obvious(agenda) is [_, ..] obvious)
        {
            agenda.Stage = "scoring the obvious plans";
            agenda.Score(FirstPlan(agenda));
            obvious.ForEach(plan => agenda.Score(plan));
            return this with { TriedObvious = true };
        }

        var start = answer.Found.FirstOrDefault() ?? agenda.Best?.Plan ?? FirstPlan(agenda);
        if (start is null)
        {
            return WithoutAPlan(agenda);
        }

        if (agenda.Settings.Start is not null || !agenda.Problem.HasLocalSearch)
        {
            agenda.Score(start);
        }

        if (agenda.Settings.Method == SolveMethod.Evaluate)
        {
            return null;
        }

        if (agenda.Problem.HasLocalSearch && !Searched)
        {
            // Always two, so that the result does not depend on the number of workers.
            agenda.Stage = "searching for a first plan";
            agenda.Explore(start);
            agenda.Explore(start);
            return new OpeningPhase(Searched: true, TriedObvious: true);
        }

        return agenda.Settings.Method == SolveMethod.ExtensiveForm
            ? WholePhase.Start(agenda, start, fallback: null)
            : CutPhase.Start(agenda, start);
    }

    private static List<double[]> Obvious(Agenda agenda) =>
        [.. agenda.Problem.FirstPlans().Where(agenda.FirstStage.Allows)];

    // That a short search found no plan proves nothing. Only the solve in one piece needs none to start from.
    private static Phase? WithoutAPlan(Agenda agenda)
    {
        using var relaxed = new ModelSolver(agenda.FirstStage.Model, Engine.Glop);
        if (relaxed.Solve(SolveLimits.None, agenda.Cancellation).Status != SolveStatus.Infeasible)
        {
            return WholePhase.Start(agenda, hint: null, fallback: null);
        }

        agenda.Impossible = "No first stage keeps the first-stage rows.";
        return null;
    }
}
