using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Web;
using Azure.Core;
using Azure.Core.Pipeline;

namespace Stormline.Cli.Local;

/// <summary>
/// Holds back a poll of a queue that is probably empty, until this process posts to that queue or a short time passes.
/// Durable Task polls twice more after each message, which would be a fifth of all the requests in a short round.
/// </summary>
internal sealed class QuietPolling(Slots slots) : HttpPipelinePolicy
{
    // Just after work has ended, another process is likely to send more. The longer none comes, the less likely it is.
    private const double QuietShareOfWait = 0.05;
    private const double LongestQuietSeconds = 0.25;

    // Polls would take a tenth of a core from the solvers. The end of a solve posts a message, which ends the wait.
    private static readonly TimeSpan QuietWhileBusy = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, QueueState> queues = [];

    /// <summary>The framework's own shortest pause.</summary>
    public static TimeSpan ShortestQuiet { get; } = TimeSpan.FromMilliseconds(50);

    public override void Process(HttpMessage message, ReadOnlyMemory<HttpPipelinePolicy> pipeline) =>
        ProcessNext(message, pipeline);

    public override async ValueTask ProcessAsync(HttpMessage message, ReadOnlyMemory<HttpPipelinePolicy> pipeline)
    {
        var (method, uri) = (message.Request.Method, message.Request.Uri);
        var queue = uri.Path.EndsWith("/messages", StringComparison.Ordinal)
            ? queues.GetOrAdd(uri.Path, _ => new QueueState())
            : null;
        if (queue is not null && method == RequestMethod.Get)
        {
            await queue.UntilWorthPollingAsync(Quiet());
            await ProcessNextAsync(message, pipeline);
            var asked = int.Parse(
                HttpUtility.ParseQueryString(uri.Query)["numofmessages"] ?? "1",
                CultureInfo.InvariantCulture
            );
            queue.Polled(drained: message.Response.Content.ToMemory().Span.Count("<QueueMessage>"u8) < asked);
            return;
        }

        await ProcessNextAsync(message, pipeline);
        if (method == RequestMethod.Post)
        {
            queue?.Posted();
        }
    }

    private TimeSpan Quiet() =>
        slots.AreFull
            ? QuietWhileBusy
            : TimeSpan.FromSeconds(
                Math.Clamp(
                    QuietShareOfWait * slots.SinceOneWasFreed.TotalSeconds,
                    ShortestQuiet.TotalSeconds,
                    LongestQuietSeconds
                )
            );

    /// <summary>Each queue has one reader in a process.</summary>
    private sealed class QueueState
    {
        private TaskCompletionSource posted = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private long? drainedAt;

        public async Task UntilWorthPollingAsync(TimeSpan quiet)
        {
            if (drainedAt is { } at && quiet - Stopwatch.GetElapsedTime(at) is { Ticks: > 0 } rest)
            {
                await posted.Task.WaitAsync(rest).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            Volatile.Write(ref posted, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        }

        public void Polled(bool drained) => drainedAt = drained ? Stopwatch.GetTimestamp() : null;

        public void Posted() => Volatile.Read(ref posted).TrySetResult();
    }
}
