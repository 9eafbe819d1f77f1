using Microsoft.DurableTask;

namespace Stormline.Pipeline.Orchestration;

/// <summary>How orchestrators call activities, and end a study when one keeps failing.</summary>
internal static class ActivityCalls
{
    private const int MostFailures = 3;
    private const int LongestPauseSeconds = 15;

    /// <summary>Calls until the activity has a value. Throws when the attempt cannot go on.</summary>
    /// <param name="what">Names the work in the reason for a failure.</param>
    public static async Task<Outcome<T>> CallAsync<T>(
        this TaskOrchestrationContext context,
        string activity,
        object input,
        string what
    )
    {
        for (int tries = 1, failures = 0; ; tries++)
        {
            var reply = await TryAsync<T>(context, activity, input);
            switch (reply.Setback)
            {
                case null:
                    return new Outcome<T>(reply.Value!, reply.Cancelled);
                case Setback.Dropped:
                    throw new AttemptEndedException(null);
                case Setback.Outdated:
                    throw new OutdatedRoundsException();
                case Setback.Refused:
                    throw new AttemptEndedException($"The study has no answer. {reply.Reason}") { IsHopeless = true };
                case Setback.Failed when ++failures == MostFailures:
                    throw new AttemptEndedException($"{what} failed {MostFailures} times: {reply.Reason}");
            }

            await context.CreateTimer(
                TimeSpan.FromSeconds(Math.Min(tries, LongestPauseSeconds)),
                CancellationToken.None
            );
        }
    }

    /// <summary>
    /// Waits for all, but throws as soon as one does, so that a failed study stops its other solvers.
    /// </summary>
    public static async Task<T[]> AllAsync<T>(IReadOnlyList<Task<T>> calls)
    {
        var pending = calls.ToList();
        while (pending.Count > 0)
        {
            var done = await Task.WhenAny(pending);
            await done;
            pending.Remove(done);
        }

        return await Task.WhenAll(calls);
    }

    /// <summary>
    /// Runs an orchestrator's body, and stores the reason when it fails: a client cannot read it from the hub.
    /// </summary>
    public static async Task GuardAsync(this TaskOrchestrationContext context, StudyRun run, Func<Task> body)
    {
        try
        {
            await body();
        }
        catch (AttemptEndedException ended)
        {
            if (ended.Failure is not null)
            {
                await context.RecordFailureAsync(new StudyFailure(run, ended.Failure, ended.IsHopeless));
            }
        }
    }

    /// <summary>Where even this keeps failing, the orchestration itself fails, and the dispatcher finds it.</summary>
    public static async Task RecordFailureAsync(this TaskOrchestrationContext context, StudyFailure failure)
    {
        try
        {
            await context.CallAsync<bool>(PipelineTasks.Fail, failure, "Recording a failure");
        }
        catch (AttemptEndedException ended) when (ended.Failure is null)
        {
            // The study has gone to another attempt.
        }
    }

    private static async Task<Reply<T>> TryAsync<T>(TaskOrchestrationContext context, string activity, object input)
    {
        try
        {
            return await context.CallActivityAsync<Reply<T>>(activity, input);
        }
        catch (TaskFailedException exception)
        {
            // The host gave up on the activity, as when it runs out of time or keeps taking its worker down.
            return new Reply<T>(
                default,
                Setback: Setback.Failed,
                Reason: exception.FailureDetails.ErrorMessage.Split('\n')[0]
            );
        }
    }

    /// <param name="failure">Null when the attempt was dropped, and there is nothing to record.</param>
    private sealed class AttemptEndedException(string? failure) : Exception(failure)
    {
        public string? Failure { get; } = failure;

        public bool IsHopeless { get; init; }
    }
}

/// <inheritdoc cref="Setback.Outdated"/>
internal sealed class OutdatedRoundsException : Exception;

internal sealed record Outcome<T>(T Value, bool Cancelled);
