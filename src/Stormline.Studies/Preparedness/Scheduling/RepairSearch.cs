using System.Runtime.CompilerServices;
using Stormline.Uncertainty;

namespace Stormline.Studies.Preparedness.Scheduling;

/// <summary>
/// Anneals a list of the faults, from which each crew that comes free takes the next in its region. The number of
/// moves is fixed, so that a plan always gets the same schedule.
/// </summary>
internal sealed class RepairSearch
{
    private const int MovesPerFault = 400;
    private const int MostMoves = 40_000;
    private const double FirstHeat = 0.02;
    private const double LastHeat = 0.00002;

    private readonly Outage outage;
    private readonly Fault[] faults;
    private readonly int steps;
    private readonly ServiceEstimate estimate;
    private readonly Random random = new RandomStreams(0, 0, 0).For("repairs");
    private readonly Dictionary<long, double> worthOfState = [];
    private readonly long[] zoneKeys;
    private readonly int[] parentOf;

    // Reused by every trial: the crews, when each zone is whole, and what then changes.
    private readonly CrewQueue crews;
    private readonly int[] wholeAt;
    private readonly long[] changeAt;

    public RepairSearch(Outage outage, Staging staging)
    {
        var zones = outage.Rules.Zones;
        (this.outage, faults, steps) = (outage, outage.Faults, outage.Steps);
        estimate = new ServiceEstimate(outage, staging);
        crews = new CrewQueue(outage, staging.Crews);
        (wholeAt, changeAt) = (crews.WholeAt, new long[steps + 1]);
        zoneKeys = Array.ConvertAll(wholeAt, _ => ((long)random.Next() << 31) ^ random.Next());
        parentOf = new int[zones.Count];
        foreach (var link in zones.Links.Where(link => link.NormallyClosed))
        {
            parentOf[link.Other] = link.One;
        }
    }

    /// <summary>By fault, the step in which its repair starts, or null.</summary>
    public int?[] Run()
    {
        int[] order =
        [
            .. Enumerable
                .Range(0, faults.Length)
                .OrderBy(fault => faults[fault].Zone)
                .ThenByDescending(fault => faults[fault].WorkSteps),
        ];
        var (best, trial) = ((int[])order.Clone(), new int[order.Length]);
        var gain = Gain(order);
        var bestGain = gain;
        var moves =
            faults.Length < 2 || outage.FirstRepairStep >= steps
                ? 0
                : Math.Min(MostMoves, MovesPerFault * faults.Length);
        var scale =
            estimate.Worth([.. wholeAt.Select(_ => true)], hasSupply: true)
            + (outage.Rules.Costs.LineOutPerHour * faults.Length);
        for (var move = 0; move < moves; move++)
        {
            Move(order, trial);
            var trialGain = Gain(trial);
            var heat = 5 * scale * FirstHeat * Math.Pow(LastHeat / FirstHeat, (double)move / moves);
            if (trialGain >= gain + (heat * Math.Log(1 - random.NextDouble())))
            {
                (order, trial, gain) = (trial, order, trialGain);
            }

            if (gain > bestGain)
            {
                order.CopyTo(best, 0);
                bestGain = gain;
            }
        }

        Gain(best);
        return crews.Starts();
    }

    // Moves one fault, or all of a zone, or also those of the zone that feeds it, since only a whole zone is of use.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int[] order, int[] trial)
    {
        var (picked, target, kind) = (random.Next(order.Length), random.Next(order.Length + 1), random.Next(6));
        if (kind == 0)
        {
            order.CopyTo(trial, 0);
            (trial[picked], trial[target % order.Length]) = (trial[target % order.Length], trial[picked]);
            return;
        }

        var zone = kind <= 2 ? -1 : faults[order[picked]].Zone;
        var feeding = kind == 5 ? parentOf[zone] : zone;
        var count = 0;
        Take(0, target, moved: false);
        Take(0, order.Length, moved: true);
        Take(target, order.Length, moved: false);

        void Take(int from, int to, bool moved)
        {
            for (var place = from; place < to; place++)
            {
                var own = faults[order[place]].Zone;
                if ((place == picked || own == zone || own == feeding) == moved)
                {
                    trial[count++] = order[place];
                }
            }
        }
    }

    // The worth of the load served once repairs can start, and of the hours by which lines are back sooner.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Gain(int[] order)
    {
        var gain = outage.Rules.LineOutPerStep * crews.Assign(order);
        Array.Clear(changeAt);
        var state = 0L;
        for (var zone = 0; zone < wholeAt.Length; zone++)
        {
            changeAt[wholeAt[zone]] ^= zoneKeys[zone];
        }

        var (worth, known) = (0.0, (long?)null);
        for (var step = 0; step < steps; step++)
        {
            state ^= changeAt[step];
            if (step <= outage.FirstRepairStep)
            {
                continue;
            }

            var key = outage.HasSupply[step] ? state : ~state;
            if (key != known && !worthOfState.TryGetValue(key, out worth))
            {
                worthOfState[key] = worth = WorthAt(step);
            }

            (known, gain) = (key, gain + (outage.Levels[step] * worth));
        }

        return gain;
    }

    private double WorthAt(int step) =>
        estimate.Worth(Array.ConvertAll(wholeAt, whole => whole <= step), outage.HasSupply[step]);
}
