using Stormline.Studies.Networks;
using Stormline.Studies.Preparedness.Scheduling;

namespace Stormline.Studies.Preparedness.Greedy;

/// <summary>Follows a plan's units through a storm, and finds the islands and dead buses that they stand in.</summary>
internal sealed class PocketFinder
{
    private readonly Outage outage;
    private readonly StormRules rules;
    private readonly Timeline timeline;
    private readonly List<Unit> formers;
    private readonly ILookup<int, int> unitsIn;
    private readonly List<Pocket> buses;
    private readonly Islands islands = new();

    // By zone, whether a change to it could change a pocket.
    private readonly bool[] isWatched;

    private PocketFinder(Outage outage, Timeline timeline, Staging staging)
    {
        (this.outage, rules, this.timeline) = (outage, outage.Rules, timeline);
        var units = Enumerable.Range(0, rules.Units.Length).Where(unit => staging.CanRun(rules, unit)).ToList();
        (formers, isWatched) = (Partition.Formers(rules, staging), new bool[rules.Zones.Count]);
        unitsIn = units.ToLookup(unit => rules.ZoneOf(rules.Units[unit]));
        buses =
        [
            .. units
                .Where(unit => rules.Units[unit].ServesOwnBus)
                .GroupBy(unit => rules.Units[unit].Node)
                .Select(bus => new Pocket(outage, rules.Phases.Tables.LoadsAt(bus.Key).ToArray(), [.. bus], null))
                .Where(bus => bus.PeakKw > 0),
        ];
    }

    /// <summary>In the order of their first steps, each island before its buses.</summary>
    public static List<Spell> Spells(Outage outage, Timeline timeline, Staging staging) =>
        new PocketFinder(outage, timeline, staging).Spells();

    private List<Spell> Spells()
    {
        var (spells, found) = (new List<Spell>(), new List<Pocket>());
        for (int from = 0, until; from < outage.Steps && formers.Count + buses.Count > 0; from = until)
        {
            found = IslandsAt(from, found);
            Watch(found);
            until = NextChange(from);
            var own = found.ConvertAll(island => new Spell(island, from, until));
            spells.AddRange(own);
            foreach (var bus in buses.Where(bus => !timeline.IsFed(ZoneOf(bus), from)))
            {
                var island = found.Count == 0 ? Islands.Dark : islands.Of(ZoneOf(bus));
                spells.Add(new Spell(bus, from, until, island > Islands.Substation ? own[island - 1] : null));
            }
        }

        return spells;
    }

    private int ZoneOf(Pocket bus) => rules.ZoneOf(rules.Units[bus.Units[0]]);

    private bool MayIsland(int zone, int step) => timeline.IsHealthy(zone, step) && !timeline.IsFed(zone, step);

    private List<Pocket> IslandsAt(int step, List<Pocket> before)
    {
        var zones = rules.Zones;
        if (!formers.Exists(unit => MayIsland(rules.ZoneOf(unit), step)))
        {
            return [];
        }

        islands.Clear(zones.Zones);
        for (var zone = 0; zone < zones.Count; zone++)
        {
            if (!MayIsland(zone, step))
            {
                islands.Isolate(zone);
            }
        }

        islands.FormSubstation(zones.Zones, hasSupply: false);
        var found = new List<Pocket>();
        foreach (var root in formers)
        {
            var first = islands.Closed.Count;
            if (islands.TryForm(zones.Zones, root.Node))
            {
                int[] links = [.. islands.Closed.Skip(first).Select(end => zones.LinkAt[end])];
                found.Add(
                    before.Find(old => ReferenceEquals(old.Root, root) && old.Links.SequenceEqual(links))
                        ?? Island(root, links)
                );
            }
        }

        return found;
    }

    private Pocket Island(Unit root, int[] links)
    {
        var ends = links.SelectMany(link => new[] { rules.Zones.Links[link].One, rules.Zones.Links[link].Other });
        int[] zones = [.. ends.Prepend(rules.ZoneOf(root)).Distinct()];
        return new Pocket(
            outage,
            zones.SelectMany(zone => rules.Zones.LoadsIn[zone]),
            [.. zones.SelectMany(zone => unitsIn[zone])],
            root
        )
        {
            Zones = zones,
            Links = links,
        };
    }

    private void Watch(List<Pocket> found)
    {
        Array.Clear(isWatched);
        formers.ForEach(unit => isWatched[rules.ZoneOf(unit)] = true);
        buses.ForEach(bus => isWatched[ZoneOf(bus)] = true);
        foreach (var zone in found.SelectMany(island => island.Zones))
        {
            isWatched[zone] = true;
            Array.ForEach(rules.Zones.ArcsFrom[zone], arc => isWatched[arc.To] = true);
        }
    }

    private int NextChange(int from)
    {
        var step = from + 1;
        while (
            step < outage.Steps
            && outage.HasSupply[step] == outage.HasSupply[from]
            && !(timeline.Changes.Contains(step) && timeline.Changes[step].Any(zone => isWatched[zone]))
        )
        {
            step++;
        }

        return step;
    }
}
