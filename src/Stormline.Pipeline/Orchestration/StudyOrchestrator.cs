using Microsoft.DurableTask;
using Stormline.Optimization.Progress;
using Stormline.Pipeline.Live;
using Stormline.Pipeline.Storage;
using Stormline.Studies.Restoration.Live;
using Stormline.Studies.Running;

namespace Stormline.Pipeline.Orchestration;

/// <summary>
/// Runs a study of any kind: plan a round, fan out its work, aggregate, check for convergence, and repeat.
/// </summary>
internal sealed class StudyOrchestrator : TaskOrchestrator<StudyPosition, bool>
{
    // Starting anew costs more than replaying a few rounds, and less than replaying many.
    private const int ActivitiesPerExecution = 40;

    // What a round may be charged, beyond its work, for passing messages.
    private const double AllowanceSeconds = 0.5;

    public override async Task<bool> RunAsync(TaskOrchestrationContext context, StudyPosition input)
    {
        await context.GuardAsync(input.Run, async () =>
        {
            var position = input;
            try
            {
                while (await RunRoundAsync(context, position) is { } next)
                {
                    position = next;
                    if (position.At.Usage.Activities - input.At.Usage.Activities >= ActivitiesPerExecution)
                    {
                        context.ContinueAsNew(position);
                        return;
                    }
                }
            }
            catch (OutdatedRoundsException)
            {
                context.ContinueAsNew(new StudyPosition(input.Run, Checkpoint.First(input.At.Origin), []));
            }
        });
        return true;
    }

    /// <returns>Null once the study has ended.</returns>
    private static async Task<StudyPosition?> RunRoundAsync(TaskOrchestrationContext context, StudyPosition position)
    {
        var started = context.CurrentUtcDateTime;
        var (run, at, unsaved) = position;
        var ((round, rule, saved, gaps), cancelled) = await context.CallAsync<PlannedRound>(
            PipelineTasks.Plan,
            position,
            $"Planning round {at.Round}"
        );
        unsaved = saved ? [] : unsaved;
        at = at with
        {
            Standing = at.Standing with { Gaps = gaps ?? at.Standing.Gaps },
            Stop = cancelled ? StopReason.Cancelled : at.Stop,
            Usage = at.Usage.Plus(1, round.Seconds, round.Mishaps),
        };
        if (round.Work.Count == 0)
        {
            var last = new StudyPosition(run, at with { Usage = at.Usage.Plus(1, 0, default) }, unsaved);
            await context.CallAsync<bool>(PipelineTasks.Finish, last, "Writing the result");
            return null;
        }

        if (round.Stage == LiveOutage.Stage)
        {
            await LiveOrchestrator.CallAsync(context, run, at);
        }

        var outcomes = await ActivityCalls.AllAsync([
            .. round.Work.Select(
                (label, index) =>
                    context.CallAsync<WorkReport>(
                        PipelineTasks.Work,
                        new WorkOrder(run, at.Origin, at.Round, index, at.Format),
                        $"The work on {label} ({round.Stage})"
                    )
            ),
        ]);
        var next = Aggregate(at, round, rule, outcomes, context.CurrentUtcDateTime - started);
        if (gaps is not null && next.Standing.Fault() is { } fault)
        {
            await context.RecordFailureAsync(new StudyFailure(run, fault, IsHopeless: true));
            return null;
        }

        return new StudyPosition(run, next, round.Tally is null ? unsaved : [.. unsaved, next.Standing]);
    }

    private static Checkpoint Aggregate(
        Checkpoint at,
        Round round,
        StopRule? rule,
        Outcome<WorkReport>[] outcomes,
        TimeSpan elapsed
    )
    {
        // A study is charged for its work, and not for waiting in a queue or through a crash.
        var workSeconds = outcomes.Sum(outcome => outcome.Value.Seconds);
        var charged = Math.Clamp(elapsed.TotalSeconds, 0, round.Seconds + workSeconds + AllowanceSeconds);
        var standing = round.Tally is { } tally
            ? at.Standing.After(
                tally,
                [.. outcomes.Select(outcome => outcome.Value.Findings).OfType<Findings>()],
                charged
            )
            : at.Standing with
            {
                Seconds = at.Standing.Seconds + charged,
            };
        var stop = outcomes.Any(outcome => outcome.Cancelled)
            ? StopReason.Cancelled
            : at.Stop ?? (round.Tally is null || rule is null ? null : standing.Verdict(rule));
        var usage = outcomes.Aggregate(at.Usage, (sum, work) => sum.Plus(1, work.Value.Seconds, work.Value.Mishaps));
        return at with { Round = at.Round + 1, Standing = standing, Stop = stop, Usage = usage };
    }
}
