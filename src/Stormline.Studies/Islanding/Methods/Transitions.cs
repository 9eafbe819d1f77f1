using System.Numerics;
using Stormline.Studies.Islanding.Model;

namespace Stormline.Studies.Islanding.Methods;

/// <summary>Which configuration may follow which (6), and at what cost (5).</summary>
internal sealed class Transitions
{
    private const int BitsPerWord = 64;
    private const int MostListedMoves = 256;

    // Sums that differ by less are the same sum, added in another order.
    private const double SameShare = 1e-13;

    private readonly ulong[] openBits;
    private readonly int words;
    private readonly double[] switchCosts;
    private readonly int maxOperations;

    // Each is found when first needed. Threads that find one at once find the same.
    private readonly (int To, double Cost)[]?[] moves;

    public Transitions(
        IReadOnlyList<GridSwitch> switches,
        IReadOnlyList<Configuration> configurations,
        int maxOperations
    )
    {
        (Count, this.maxOperations, words) = (configurations.Count, maxOperations, (switches.Count / BitsPerWord) + 1);
        switchCosts = [.. switches.Select(link => link.Cost)];
        openBits = new ulong[(Count + 1) * words];
        int[] openNow = [.. Enumerable.Range(0, switches.Count).Where(link => !switches[link].Closed)];
        foreach (
            var (state, open) in configurations.Select(configuration => configuration.Open).Append(openNow).Index()
        )
        {
            Array.ForEach(open, link =>
                openBits[(state * words) + (link / BitsPerWord)] |= 1UL << (link % BitsPerWord)
            );
        }

        moves = new (int, double)[Count][];
    }

    public int Count { get; }

    /// <summary>The switches as they stand, which need not be a configuration.</summary>
    public int Present => Count;

    public int Operations(int from, int to)
    {
        var changed = 0;
        for (var word = 0; word < words; word++)
        {
            changed += BitOperations.PopCount(Changed(from, to, word));
        }

        return changed;
    }

    public double Cost(int from, int to)
    {
        var cost = 0.0;
        for (var word = 0; word < words; word++)
        {
            for (var changed = Changed(from, to, word); changed != 0; changed &= changed - 1)
            {
                cost += switchCosts[(word * BitsPerWord) + BitOperations.TrailingZeroCount(changed)];
            }
        }

        return cost;
    }

    /// <summary>The move into each step of a sequence.</summary>
    public IEnumerable<(int From, int To)> Moves(int[] sequence) => sequence.Prepend(Present).Zip(sequence);

    public IEnumerable<int> Reachable(int from) =>
        Enumerable.Range(0, Count).Where(to => Operations(from, to) <= maxOperations);

    /// <summary>
    /// The configuration within reach whose worth less its cost is highest. Among equals, the fewest operations.
    /// </summary>
    public int BestMove(int from, double[] worth)
    {
        var reachable = Reachable(from).Select(to => (To: to, Gain: worth[to] - Cost(from, to))).ToList();
        var best = reachable.Max(move => move.Gain);
        return reachable
            .Where(move => move.Gain >= best - (SameShare * Math.Abs(best)))
            .MinBy(move => Operations(from, move.To))
            .To;
    }

    /// <summary>For every configuration, what its best move gains.</summary>
    public double[] BestGains(double[] worth, CancellationToken cancellation)
    {
        var gains = new double[Count];
        int[]? richestFirst = null;
        for (var from = 0; from < Count; from++)
        {
            cancellation.ThrowIfCancellationRequested();
            gains[from] = (moves[from] ??= FewMovesFrom(from)) is [_, ..] few
                ? BestOfFew(few, worth)
                : BestOfMany(
                    from,
                    worth,
                    richestFirst ??= [.. Enumerable.Range(0, Count).OrderByDescending(to => worth[to])]
                );
        }

        return gains;
    }

    private static double BestOfFew((int To, double Cost)[] few, double[] worth)
    {
        var best = double.NegativeInfinity;
        foreach (var (to, cost) in few)
        {
            best = Math.Max(best, worth[to] - cost);
        }

        return best;
    }

    private ulong Changed(int from, int to, int word) =>
        openBits[(from * words) + word] ^ openBits[(to * words) + word];

    // With many moves, a good one is met early. No cost is negative, so none worth less than the best gain wins.
    private double BestOfMany(int from, double[] worth, int[] richestFirst)
    {
        var best = worth[from];
        for (var rank = 0; worth[richestFirst[rank]] > best; rank++)
        {
            var to = richestFirst[rank];
            best = Operations(from, to) <= maxOperations ? Math.Max(best, worth[to] - Cost(from, to)) : best;
        }

        return best;
    }

    // Empty when there are too many to keep for every configuration.
    private (int To, double Cost)[] FewMovesFrom(int from)
    {
        var few = new List<(int, double)>();
        for (var to = 0; to < Count && few.Count <= MostListedMoves; to++)
        {
            if (Operations(from, to) <= maxOperations)
            {
                few.Add((to, Cost(from, to)));
            }
        }

        return few.Count <= MostListedMoves ? [.. few] : [];
    }
}
