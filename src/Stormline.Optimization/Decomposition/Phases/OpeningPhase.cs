using Stormline.Optimization.Decomposition.Work;

namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>Finds a first plan, which every method then starts from.</summary>
internal sealed record OpeningPhase(bool Searched = false) : Phase
{
    /// <summary>The given plan, or else the nearest to doing nothing.</summary>
    public static double[]? FirstPlan(Agenda agenda) =>
        agenda.Settings.Method == SolveMethod.Evaluate
            ? agenda.Settings.Start
            : agenda.FirstStage.Nearest(agenda.Settings.Start ?? new double[agenda.FirstStage.Count]);

    public override Phase? Advance(Agenda agenda, Answer answer)
    {
        var start = answer.Found.FirstOrDefault() ?? FirstPlan(agenda);
        if (start is null)
        {
            agenda.Impossible = "No first stage keeps the first-stage rows.";
            return null;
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
            return new OpeningPhase(Searched: true);
        }

        return agenda.Settings.Method == SolveMethod.ExtensiveForm
            ? WholePhase.Start(agenda, start, fallback: null)
            : CutPhase.Start(agenda, start);
    }
}
