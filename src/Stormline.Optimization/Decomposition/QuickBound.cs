using System.Diagnostics;
using Stormline.Optimization.Decomposition.Phases;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Decomposition;

/// <summary>Bounds a whole problem inside one activity, by the linear cuts alone.</summary>
internal static class QuickBound
{
    /// <param name="gap">How near to the relaxation's optimum is near enough, as a share of it.</param>
    /// <returns>Null when nothing was proved in the time.</returns>
    public static double? Of(
        ITwoStageProblem problem,
        double[] start,
        double gap,
        double seconds,
        CancellationToken cancellation
    )
    {
        var clock = Stopwatch.StartNew();
        var settings = new SolveSettings(SolveMethod.DualDecomposition, new StopRule(gap, seconds, int.MaxValue));
        using var runner = new JobRunner(problem);
        var agenda = AgendaWith(bound: null);
        var phase = CutPhase.Start(agenda, start);
        while (
            phase is CutPhase cuts
            && !(cuts.CentreCost - agenda.Bound <= gap * agenda.Scale)
            && agenda.SecondsLeft > 0
            && !cancellation.IsCancellationRequested
        )
        {
            var answer = runner.Run(agenda.Cuts(), cancellation);
            agenda = AgendaWith(agenda.Bound);
            phase = cuts.Advance(agenda, answer);
        }

        return agenda.Bound;

        Agenda AgendaWith(double? bound) =>
            new(
                problem,
                settings,
                new RoundFacts(new Standing(0, clock.Elapsed.TotalSeconds, null, bound), null, 1, null),
                new SolveState(),
                cancellation
            );
    }
}
