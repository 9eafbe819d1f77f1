using Stormline.Optimization.Decomposition;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;
using Stormline.Optimization.TwoStage;

namespace Stormline.Studies.Running;

/// <summary>The two halves of a two-stage solve, as a study's rounds use them.</summary>
internal sealed class TwoStageSolver(ITwoStageProblem problem, SolveSettings settings) : IDisposable
{
    private readonly JobRunner runner = new(problem);

    public SolveStep Next(
        SolveState? state,
        IEnumerable<Answer> answers,
        RoundFacts facts,
        CancellationToken cancellation
    )
    {
        var step = new Decomposer(problem, settings, runner).Next(state, [.. answers], facts, cancellation);
        if (step.Jobs.Count == 0)
        {
            runner.Dispose();
        }

        return step;
    }

    public Answer Run(Job job, CancellationToken cancellation) => runner.Run(job, cancellation);

    public void Dispose() => runner.Dispose();

    public static string Label(Job job, Func<int, string> nameOf) =>
        job.Scenarios().Select(nameOf).ToList() switch
        {
            [] => "all scenarios",
            [var only] => $"scenario {only}",
            var names => $"scenarios {NameList.Of(names)}",
        };
}
