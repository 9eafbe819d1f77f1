using Microsoft.DurableTask;
using Stormline.Pipeline.Orchestration;
using Stormline.Pipeline.Storage;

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

    /// <param name="format">An attempt that starts its rounds again, in a new format, needs a new instance.</param>
    public static string InstanceId(string key, string attempt, int format) =>
        FormattableString.Invariant($"{key}_{attempt}-live{format:#}");

    /// <summary>Returns when the outage is over or cancelled.</summary>
    public static Task CallAsync(TaskOrchestrationContext context, StudyRun run, Checkpoint at) =>
        context.CallSubOrchestratorAsync<bool>(
            PipelineTasks.Live,
            new LivePosition(run, at.Origin),
            new SubOrchestrationOptions { InstanceId = InstanceId(run.Key, run.Attempt, at.Format) }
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
