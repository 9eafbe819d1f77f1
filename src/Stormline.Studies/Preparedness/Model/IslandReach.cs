namespace Stormline.Studies.Preparedness.Model;

/// <summary>
/// What the zones that could share an island in one step can give and take. Tight limits come from it.
/// </summary>
internal sealed class IslandReach
{
    private readonly ZoneGraph zones;
    private readonly double[] takesKw;
    private readonly double[] givesKw;
    private readonly List<int>[] linksAt;

    public IslandReach(Outage outage, int step, Supply supply, List<Unit> units)
    {
        zones = outage.Rules.Zones;
        (takesKw, givesKw) = (new double[zones.Count], new double[zones.Count]);
        foreach (var (index, load) in zones.Network.Loads.Index())
        {
            takesKw[zones.OfNode[load.Node]] += outage.DemandKw(index, step);
        }

        // Of the mobile units at a site, only one can be there.
        foreach (
            var rivals in units
                .Index()
                .GroupBy(unit => unit.Item.Fleet is null ? ~unit.Index : unit.Item.Node, unit => unit.Item)
        )
        {
            var zone = zones.OfNode[rivals.First().Node];
            takesKw[zone] += rivals.Max(unit => unit.ChargeKw);
            givesKw[zone] += rivals.Max(unit => outage.AvailableKw(unit, step));
        }

        linksAt = [.. takesKw.Select(_ => new List<int>())];
        foreach (var (index, link) in zones.Links.Index().Where(link => !supply.Joins[link.Index].Is(0)))
        {
            linksAt[link.One].Add(index);
            linksAt[link.Other].Add(index);
        }
    }

    /// <summary>The most that an island with this zone in it could take.</summary>
    public double DemandKw(int zone) => Side(zone, beyond: -1).TakesKw;

    /// <summary>The most that can flow through a link towards its first zone, and towards its other one.</summary>
    public (double BackKw, double ForthKw) FlowLimitsKw(int index)
    {
        var link = zones.Links[index];
        var (one, other) = (Side(link.One, link.Other), Side(link.Other, link.One));
        return (Math.Min(other.GivesKw, one.TakesKw), Math.Min(one.GivesKw, other.TakesKw));
    }

    private (double GivesKw, double TakesKw) Side(int start, int beyond)
    {
        var (gives, takes) = (0.0, 0.0);
        var seen = new HashSet<int> { start, beyond };
        var waiting = new Stack<int>([start]);
        while (waiting.TryPop(out var zone))
        {
            (gives, takes) = (gives + givesKw[zone], takes + takesKw[zone]);
            foreach (var link in linksAt[zone])
            {
                var next = zones.Links[link].One + zones.Links[link].Other - zone;
                if (seen.Add(next))
                {
                    waiting.Push(next);
                }
            }
        }

        return (gives, takes);
    }
}
