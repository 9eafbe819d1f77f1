using Stormline.Optimization.Progress;

namespace Stormline.Studies.Storms.Planning;

/// <summary>Divides a round of checks, and the time that is left for it, among pieces of work.</summary>
internal sealed class CheckSchedule(RoundFacts facts, double seconds, int nodes)
{
    // A batch of storms is sized by the feeder, to take a second or so.
    private const int NodeStormsPerBatch = 6_000;
    private const int MostBatches = 200;

    // A piece finishes the storm that it has begun, so many short ones would run over together.
    private const double LeastPieceSeconds = 5;

    /// <summary>Batches that cover the storms. They are smaller while slots would otherwise wait.</summary>
    public IEnumerable<StormWork> Batches(StormTask task, int storms)
    {
        var size = Math.Clamp(NodeStormsPerBatch / nodes, 1, StormShelf.StormsPerBlob);
        size = Math.Clamp(storms / (2 * facts.Slots), (size + 3) / 4, size);
        var most = (int)Math.Min(MostBatches, facts.Slots * Math.Max(1, Math.Floor(seconds / LeastPieceSeconds)));
        return StormShelf
            .Batches(storms, Math.Max(size, (storms + most - 1) / most))
            .Select(batch => new StormWork(task, batch.First, batch.Count));
    }

    public List<StormWork> Timed(IReadOnlyCollection<StormWork> pieces)
    {
        var each = Math.Min(seconds / facts.Turns(pieces.Count), facts.LongestWorkSeconds ?? seconds);
        return [.. pieces.Select(piece => piece with { Seconds = Math.Max(0, each) })];
    }
}
