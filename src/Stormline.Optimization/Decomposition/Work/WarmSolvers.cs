using System.Collections.Concurrent;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Decomposition.Work;

/// <summary>
/// Keeps a problem's linear programs from round to round, as far as memory allows. The rest are built anew each time.
/// </summary>
internal sealed class WarmSolvers(ITwoStageProblem problem)
{
    // Measured on designs, for each variable and each row.
    private const long BytesPerSize = 1_000;
    private const long MostBytesPerSlot = 900_000_000;

    private static readonly long MostBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 3;

    // Of the whole process, since a worker has several studies loaded. Its slots are the most users there ever were.
    private static long bytes;
    private static int users;
    private static int slots;

    private readonly ConcurrentDictionary<Part, PartSolver> idle = [];

    /// <inheritdoc cref="PartSolver.CutAt"/>
    public CutAtPoint? CutAt(Part part, double[] point, CancellationToken cancellation)
    {
        // A solver is taken out while it is in use, so a job that runs twice at once builds its own.
        if (!idle.TryRemove(part, out var solver))
        {
            solver = new PartSolver(problem, part);
            Interlocked.Add(ref bytes, BytesPerSize * solver.Size);
        }

        slots = Math.Max(slots, Interlocked.Increment(ref users));
        try
        {
            return solver.CutAt(point, cancellation);
        }
        finally
        {
            Interlocked.Decrement(ref users);
            if (
                Interlocked.Read(ref bytes) > Math.Min(slots * MostBytesPerSlot, MostBytes)
                || !idle.TryAdd(part, solver)
            )
            {
                Free(solver);
            }
        }
    }

    public void Clear()
    {
        foreach (var part in idle.Keys)
        {
            if (idle.TryRemove(part, out var solver))
            {
                Free(solver);
            }
        }
    }

    private static void Free(PartSolver solver)
    {
        Interlocked.Add(ref bytes, -BytesPerSize * solver.Size);
        solver.Dispose();
    }
}
