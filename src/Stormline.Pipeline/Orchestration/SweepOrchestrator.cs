using Microsoft.DurableTask;

namespace Stormline.Pipeline.Orchestration;

/// <summary>
/// Runs a sweep's unfinished members as sub-orchestrations, a batch at a time, then compares them all.
/// </summary>
internal sealed class SweepOrchestrator : TaskOrchestrator<SweepPosition, bool>
{
    public override async Task<bool> RunAsync(TaskOrchestrationContext context, SweepPosition input)
    {
        await context.GuardAsync(input.Run, async () =>
        {
            var (batch, _) = await context.CallAsync<MemberBatch>(PipelineTasks.NextMembers, input, "Starting members");
            if (
                batch.Members.Count == 0
                && (await context.CallAsync<bool>(PipelineTasks.FinishSweep, input.Run, "Comparing the members")).Value
            )
            {
                return;
            }

            var waiting = new Queue<StudyPosition>(batch.Members);
            await Task.WhenAll(
                Enumerable.Range(0, batch.MaxConcurrent).Select(_ => RunInTurnAsync(context, waiting)).ToList()
            );
            context.ContinueAsNew(input with { Batch = input.Batch + 1 });
        });
        return true;
    }

    private static async Task RunInTurnAsync(TaskOrchestrationContext context, Queue<StudyPosition> waiting)
    {
        while (waiting.TryDequeue(out var member))
        {
            try
            {
                await context.CallSubOrchestratorAsync<bool>(
                    PipelineTasks.Study,
                    member,
                    new SubOrchestrationOptions { InstanceId = member.Run.InstanceId() }
                );
            }
            catch (TaskFailedException exception)
            {
                // A member records its own failures, so this is a fault in its orchestration.
                var reason = exception.FailureDetails.ErrorMessage.Split('\n')[0];
                await context.RecordFailureAsync(new StudyFailure(member.Run, reason));
            }
        }
    }
}
