using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Linear;

namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>
/// The extensive form: all scenarios in one model, solved again when its relaxation proves too loose.
/// </summary>
/// <param name="Fallback">Where dual decomposition starts if this does not finish in a share of the time.</param>
/// <param name="Ended">How the last solve ended, while its plan is being scored.</param>
internal sealed record WholePhase(double Gap, Multipliers? Fallback, SolveStatus? Ended = null, bool Refined = false)
    : Phase
{
    private const int MostScenarios = 12;
    private const int MostVariables = 30_000;

    /// <summary>With few scenarios, one solver's branch and cut beats many rounds of decomposition.</summary>
    public static bool Suits(Agenda agenda)
    {
        var model = new LinearModel();
        var firstStage = agenda.FirstStage.AddTo(model);
        return agenda.Active.Count <= MostScenarios
            && agenda
                .Active.SelectMany(agenda.Problem.Parts)
                .All(part =>
                {
                    agenda.Problem.AddPart(model, firstStage, part, exact: false);
                    return model.Variables.Count <= MostVariables;
                });
    }

    public static Phase Start(Agenda agenda, double[]? hint, Multipliers? fallback) =>
        new WholePhase(agenda.Settings.Stop.Gap, fallback).Solve(agenda, hint);

    public override Phase? Advance(Agenda agenda, Answer answer)
    {
        if (answer.Solved is not [var solved])
        {
            return Ended is null ? null : Decide(agenda);
        }

        if (solved.Status is SolveStatus.Infeasible or SolveStatus.Unbounded)
        {
            agenda.Impossible =
                solved.Status == SolveStatus.Infeasible ? Agenda.NoFeasiblePlan : "The problem is unbounded.";
            return null;
        }

        var next = this with { Ended = solved.Status, Refined = agenda.Refine([solved], gap: 0) };
        return agenda.Score(solved.Plan) ? next : next.Decide(agenda);
    }

    // The solver's gap is on the relaxation. If the true one is still open, the relaxation or the gap must be tighter.
    private Phase? Decide(Agenda agenda)
    {
        if (Ended == SolveStatus.Optimal && (Refined || Gap > 0))
        {
            return new WholePhase(
                Refined ? Gap
                    : Gap > 1e-6 ? Gap / 4
                    : 0,
                Fallback
            ).Solve(agenda, agenda.Best?.Plan);
        }

        return Fallback is null ? null : DualPhase.Start(agenda, Fallback);
    }

    private WholePhase Solve(Agenda agenda, double[]? hint)
    {
        agenda.Stage = "solving in one piece";
        var seconds = Fallback is null ? agenda.JobSeconds : Math.Min(agenda.JobSeconds, agenda.SecondsLeft / 4);
        agenda.Errands.Add(new WholeErrand(hint, Gap, seconds));
        return this;
    }
}
