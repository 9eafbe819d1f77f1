using System.Diagnostics;
using Azure;
using Microsoft.DurableTask;
using Microsoft.Extensions.Logging;
using Stormline.Inputs;
using Stormline.Pipeline.Orchestration;
using Stormline.Pipeline.Storage;
using Stormline.Studies.Running;

namespace Stormline.Pipeline.Activities;

/// <summary>
/// What all activities share: watching the study's row, tracing, and turning trouble into a <see cref="Setback"/>.
/// </summary>
internal sealed class ActivityRunner(StudyIndex index, IWorkerHost host, ILogger<ActivityRunner> logger)
{
    private const int LongestReason = 2_000;

    /// <summary>For an activity that reads the values of a study's rounds.</summary>
    /// <param name="format">The <see cref="RoundFormat"/> in which they were stored.</param>
    public Task<Reply<T>> RunAsync<T>(
        TaskActivityContext context,
        StudyRun run,
        int format,
        Func<StudyWatch, Task<T>> body
    ) =>
        format == RoundFormat.Current
            ? RunAsync(context, run, body)
            : Task.FromResult(new Reply<T>(default, Setback: Setback.Outdated));

    public async Task<Reply<T>> RunAsync<T>(TaskActivityContext context, StudyRun run, Func<StudyWatch, Task<T>> body)
    {
        using var span = Telemetry.StartSpan(context.Name, run.Id);
        using var watch = new StudyWatch(run, index, host);
        try
        {
            await watch.StartAsync();

            // A solver may be slow to notice that it was abandoned. Nothing waits for it, and it can store nothing.
            var value = await body(watch).WaitAsync(watch.Abandoned);
            return new Reply<T>(value, watch.Study.CancelRequested);
        }
        catch (Exception exception)
        {
            var setback =
                watch.IsDropped ? Setback.Dropped
                : host.Stopping.IsCancellationRequested || StorageAccount.IsOutage(exception) ? Setback.Interrupted
                : exception is InputException ? Setback.Refused
                : Setback.Failed;
            if (!watch.Abandoned.IsCancellationRequested)
            {
                span?.SetStatus(ActivityStatusCode.Error).AddException(exception);
                logger.ActivityFailed(exception, run.Id, context.Name);
            }

            return new Reply<T>(default, Setback: setback, Reason: Describe(exception));
        }
    }

    // The reason is shown to users. A storage error's message lists the account's addresses and headers.
    private static string Describe(Exception exception) =>
        exception switch
        {
            AggregateException { InnerException: { } first } => Describe(first),
            RequestFailedException failed => $"Storage answered {failed.Status} {failed.ErrorCode}.",
            _ => exception.Message[..Math.Min(exception.Message.Length, LongestReason)],
        };
}
