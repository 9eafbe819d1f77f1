using Microsoft.DurableTask;
using Microsoft.Extensions.Logging;
using Stormline.Optimization.Progress;
using Stormline.Pipeline.Orchestration;
using Stormline.Pipeline.Storage;

namespace Stormline.Pipeline.Activities;

/// <summary>Plans a round, and saves the study's progress.</summary>
internal sealed class PlanActivity(
    ActivityRunner runner,
    LoadedStudies studies,
    StudyBlobs blobs,
    StudyTables tables,
    IWorkerHost host,
    TimeProvider clock,
    ILogger<PlanActivity> logger
) : TaskActivity<StudyPosition, Reply<PlannedRound>>
{
    // Rounds can be shorter than it takes to save them.
    private static readonly TimeSpan SaveEvery = TimeSpan.FromSeconds(1);

    public override Task<Reply<PlannedRound>> RunAsync(TaskActivityContext context, StudyPosition input) =>
        runner.RunAsync(context, input.Run, input.At.Format, async watch =>
        {
            var (run, at, _) = input;
            var (row, started) = (watch.Study, clock.GetTimestamp());
            if (at.Round == 0)
            {
                await blobs.Work(run.Key, at.Origin).CreateIfNotExistsAsync(cancellationToken: watch.Abandoned);
            }

            // A new verdict is saved before the round that acts on it, so that a later attempt comes to the same one.
            if (row.Status == StudyStatus.Queued || row.Checkpoint?.Stop != at.Stop)
            {
                row = await SaveAsync(watch, input, row.Stage ?? "starting") ?? row;
            }

            var planned = await studies.UseAsync(
                run.Key,
                at.Origin,
                (study, store) =>
                {
                    // Reading a large feeder takes seconds, which count against the limit like any others.
                    var seconds = at.Standing.Seconds + clock.GetElapsedTime(started).TotalSeconds;
                    var facts = new RoundFacts(
                        at.Standing with { Seconds = seconds },
                        row.CancelRequested ? StopReason.Cancelled : at.Stop,
                        host.Slots,
                        host.LongestWorkSeconds
                    );
                    var round = study.Plan(at.Round, facts, store, watch.StopSolving);
                    var spent = clock.GetElapsedTime(started).TotalSeconds;
                    round = round with { Seconds = Math.Max(round.Seconds, spent) };
                    return new PlannedRound(round, study.Request.StopRule(), false, study.Request.Gaps());
                },
                watch.Abandoned
            );
            var due =
                planned.Round.Work.Count > 0
                && (planned.Round.Stage != row.Stage || clock.GetUtcNow() - row.Updated >= SaveEvery);
            return planned with { Saved = due && await SaveAsync(watch, input, planned.Round.Stage) is not null };
        });

    private async Task<StudyRecord?> SaveAsync(StudyWatch watch, StudyPosition position, string stage)
    {
        var (run, at, unsaved) = position;
        await tables.AddIterationsAsync(run.Key, unsaved, watch.Abandoned);
        logger.Progressed(run.Id, stage, at.Standing.Iteration, at.Standing.Objective, at.Standing.Bound);
        return await watch.UpdateAsync(row =>
            row.Checkpoint?.Round > at.Round && row.Checkpoint.Format == at.Format
                ? null
                : row with
                {
                    Status = StudyStatus.Running,
                    Stage = stage,
                    Standing = at.Standing,
                    Usage = at.Usage,
                    Checkpoint = at,
                }
        );
    }
}
