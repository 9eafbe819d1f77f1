using System.Collections.Concurrent;

namespace Stormline.Pipeline.Activities;

/// <summary>
/// Runs blocking work on as few threads as will do, the one used last first. Native allocators keep a heap for each
/// thread, so solvers that move from thread to thread leave hundreds of megabytes behind.
/// </summary>
internal sealed class SolverThreads : TaskScheduler
{
    private readonly ConcurrentStack<BlockingCollection<Task>> idle = [];

    public static SolverThreads Shared { get; } = new();

    protected override void QueueTask(Task task)
    {
        if (!idle.TryPop(out var inbox))
        {
            inbox = [];
            new Thread(() => Serve(inbox)) { IsBackground = true, Name = "Solver" }.UnsafeStart();
        }

        inbox.Add(task);
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task> GetScheduledTasks() => [];

    private void Serve(BlockingCollection<Task> inbox)
    {
        while (true)
        {
            TryExecuteTask(inbox.Take());
            idle.Push(inbox);
        }
    }
}
