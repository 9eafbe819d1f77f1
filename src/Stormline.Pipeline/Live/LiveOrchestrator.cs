using Microsoft.DurableTask;
using Stormline.Pipeline.Orchestration;

namespace Stormline.Pipeline.Live;

/// <param name="Origin">Names the container of the study's instructions and observations.</param>
internal sealed record LivePosition(StudyRun Run, string Origin);

/// <param name="Until">When to go on without the observation. Null once the outage is over.</param>
internal sealed record LiveWait(DateTimeOffset? Until);

/// <summary>Runs a live restoration: issue the instruction that is due, wait for its observation, and repeat.</summary>
internal sealed class LiveOrchestrator : TaskOrchestrator<LivePosition, bool>
{
    // An event only wakes the orchestration, and the observation itself is in storage. So an event that is lost in a
    // crash, or sent to another host's hub, costs no more than this.
    private static readonly TimeSpan LongestSleep = TimeSpan.FromSeconds(30);

    public static string InstanceId(string key, string attempt) => $"{key}_{attempt}-live";

    /// <summary>Returns when the outage is over or cancelled.</summary>
    public static Task CallAsync(TaskOrchestrationContext context, StudyRun run, string origin) =>
        context.CallSubOrchestratorAsync<bool>(
            PipelineTasks.Live,
            new LivePosition(run, origin),
            new SubOrchestrationOptions { InstanceId = InstanceId(run.Key, run.Attempt) }
        );

    public override async Task<bool> RunAsync(TaskOrchestrationContext context, LivePosition input)
    {
        await context.GuardAsync(input.Run, async () =>
        {
            var (wait, cancelled) = await context.CallAsync<LiveWait>(
                PipelineTasks.Instruct,
                input,
                "Planning the next step"
            );
            if (cancelled || wait.Until is not { } due)
            {
                return;
            }

            var latest = context.CurrentUtcDateTime + LongestSleep;
            using var sleeping = new CancellationTokenSource();
            await Task.WhenAny(
                context.WaitForExternalEvent<bool>(PipelineTasks.WakeEvent, CancellationToken.None),
                context.CreateTimer(due.UtcDateTime < latest ? due.UtcDateTime : latest, sleeping.Token)
            );
            sleeping.Cancel();
            context.ContinueAsNew(input);
        });
        return true;
    }
}
