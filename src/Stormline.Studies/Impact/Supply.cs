using Stormline.Grid;
using Stormline.Studies.Networks;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Impact;

/// <summary>
/// Who has supply while lines are down. A fault darkens its zone and all that is fed through it. Generators carry the
/// sound zones around them as far as their ratings go, and three-phase ties are closed once crews are out.
/// </summary>
internal sealed class Supply
{
    private readonly RadialNetwork network;
    private readonly Zones zones;
    private readonly Island[] alone;

    /// <param name="addedSwitches">By <see cref="BranchEnd.Index"/>.</param>
    public Supply(RadialNetwork network, bool[] addedSwitches, IEnumerable<GeneratorSite> generators)
    {
        this.network = network;
        zones = new Zones(network, addedSwitches);
        alone = new Island[zones.Count];
        alone[0] = new Island(0, 0, double.PositiveInfinity);
        foreach (var load in network.Loads)
        {
            alone[zones.OfNode[load.Node]] += new Island(load.Customers, Math.Max(0, load.Kw), 0);
        }

        foreach (var generator in generators)
        {
            alone[zones.OfNode[generator.Node]] += new Island(0, 0, generator.Kw);
        }

        Customers = alone.Sum(zone => zone.Customers);
    }

    public double Customers { get; }

    /// <param name="mendedH">By failure, in hours from the start of the storm.</param>
    /// <param name="crewsOutH">When ties are closed: after the last failure, and by the first mending.</param>
    public OutageCurve Through(IReadOnlyList<LineFailure> failures, IReadOnlyList<double> mendedH, double crewsOutH)
    {
        var down = new Dictionary<int, (double FromH, double ToH)>();
        foreach (var (index, failure) in failures.Index())
        {
            if (network.Lines[failure.Line].Branch is { } branch)
            {
                var (fromH, toH) = down.GetValueOrDefault(zones.OfBranch[branch], (double.PositiveInfinity, 0));
                down[zones.OfBranch[branch]] = (Math.Min(fromH, failure.FailedH), Math.Max(toH, mendedH[index]));
            }
        }

        if (down.Count == 0 || Customers <= 0)
        {
            return new OutageCurve([]);
        }

        // Islands are cheap to join and dear to part, so the storm is run backwards from its end.
        var shares = new SortedDictionary<double, double>();
        var inStorm = new Islands(this, down.Keys, closesTies: false);
        foreach (var hour in down.GroupBy(zone => zone.Value.FromH, zone => zone.Key).OrderByDescending(at => at.Key))
        {
            shares[hour.Key] = inStorm.ShareOut;
            inStorm.Mend(hour);
        }

        var afterStorm = new Islands(this, down.Keys, closesTies: true);
        shares[crewsOutH] = afterStorm.ShareOut;
        foreach (var hour in down.GroupBy(zone => zone.Value.ToH, zone => zone.Key).OrderBy(at => at.Key))
        {
            afterStorm.Mend(hour);
            shares[hour.Key] = afterStorm.ShareOut;
        }

        return new OutageCurve([.. shares.Select(step => new OutageStep(step.Key, step.Value))]);
    }

    private readonly record struct Island(double Customers, double LoadKw, double SourceKw)
    {
        public double Served => SourceKw <= 0 ? 0 : Customers * Math.Min(1, SourceKw / LoadKw);

        public static Island operator +(Island one, Island other) =>
            new(one.Customers + other.Customers, one.LoadKw + other.LoadKw, one.SourceKw + other.SourceKw);
    }

    private sealed class Islands
    {
        private readonly Supply supply;
        private readonly bool closesTies;
        private readonly Island[] islands;
        private readonly DisjointSets joined;
        private readonly bool[] isSound;
        private double served;

        public Islands(Supply supply, ICollection<int> damagedZones, bool closesTies)
        {
            (this.supply, this.closesTies, islands) = (supply, closesTies, [.. supply.alone]);
            (joined, isSound) = (new DisjointSets(islands.Length), new bool[islands.Length]);
            Mend(Enumerable.Range(0, islands.Length).Where(zone => !damagedZones.Contains(zone)));
        }

        public double ShareOut => OutageCurve.Tidy(1 - (served / supply.Customers));

        public void Mend(IEnumerable<int> zones)
        {
            foreach (var zone in zones)
            {
                isSound[zone] = true;
                served += islands[zone].Served;
                foreach (var link in supply.zones.LinksOf(zone))
                {
                    if (isSound[link.Beyond] && (!link.IsTie || CanClose(link)))
                    {
                        Join(joined.Find(zone), joined.Find(link.Beyond));
                    }
                }
            }
        }

        private bool CanClose(ZoneLink tie) =>
            closesTies && supply.network.Branches[tie.End.Branch].Phases == Phases.All;

        private void Join(int one, int other)
        {
            if (joined.Join(one, other))
            {
                var both = islands[one] + islands[other];
                served += both.Served - islands[one].Served - islands[other].Served;
                islands[joined.Find(one)] = both;
            }
        }
    }
}
