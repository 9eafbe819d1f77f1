namespace Stormline.Pipeline;

/// <summary>What the pipeline needs to know of the process that hosts it.</summary>
internal interface IWorkerHost
{
    /// <summary>How many pieces of work are expected to run at once.</summary>
    int Slots { get; }

    /// <summary>
    /// How many studies may run at once. The rest stay queued, so that those running keep their warm models.
    /// </summary>
    int MostRunning { get; }

    double? LongestWorkSeconds { get; }

    CancellationToken Stopping { get; }

    /// <summary>
    /// Whether some live process wants the study worked on. If none does, it rests until it is started again.
    /// </summary>
    ValueTask<bool> IsAttendedAsync(string key, CancellationToken cancellation);
}
