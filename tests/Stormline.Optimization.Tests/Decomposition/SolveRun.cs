using System.Text.Json;
using Stormline.Optimization.Decomposition;
using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Progress;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Tests.Decomposition;

/// <summary>A solve stepped to its end, with every state, job and answer passed through JSON.</summary>
internal sealed record SolveRun(SolveState End, IReadOnlyList<(SolveStep Step, Standing After)> Rounds)
{
    public static SolveRun Of(ITwoStageProblem problem, SolveSettings settings, int? cancelAfter = null)
    {
        using var runner = new JobRunner(problem);
        var decomposer = new Decomposer(problem, settings, runner);
        var facts = new RoundFacts(Standing.Start, null, 2, null);
        var rounds = new List<(SolveStep, Standing)>();
        var step = Copy(decomposer.Next(null, [], facts));
        while (step.Jobs.Count > 0)
        {
            var cancelled = rounds.Count >= cancelAfter;
            var answers = step.Jobs.Select(job => Copy(runner.Run(job, new CancellationToken(cancelled)))).ToList();
            var standing = facts.Standing.After(
                step.Tally!,
                answers.ConvertAll(answer => answer.ToFindings()),
                answers.Sum(answer => answer.Seconds.Values.Sum())
            );
            facts = facts with
            {
                Standing = standing,
                Stop = facts.Stop ?? (cancelled ? StopReason.Cancelled : standing.Verdict(settings.Stop)),
            };
            rounds.Add((step, standing));
            step = Copy(decomposer.Next(step.State, answers, facts));
        }

        return new SolveRun(step.State, rounds);
    }

    private static T Copy<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value))!;
}
