using Stormline.Optimization.Linear;

namespace Stormline.Studies.Preparedness.Model;

/// <summary>Which zones are live in one step, and through which switches.</summary>
/// <param name="Fed">By zone, whether the substation feeds it.</param>
/// <param name="Islanded">By zone, whether it is in an island without the substation.</param>
/// <param name="Joins">By link, whether it joins two zones of such an island.</param>
/// <param name="Conducts">By link, whether it joins any two live zones.</param>
/// <param name="Forms">By unit, whether it holds up an island.</param>
internal sealed record Supply(
    Expression[] Fed,
    Expression[] Islanded,
    Expression[] Joins,
    Expression[] Conducts,
    Expression[] Forms
)
{
    public Expression Live(int zone) => Fed[zone] + Islanded[zone];
}

/// <summary>
/// The switching of each step (4.62)-(4.66). The substation's share can only fall along a path, which is far tighter
/// than a flow under a large constant. The relaxation lets any healthy zone near a source be an island, at no cost.
/// </summary>
internal sealed class SupplyRows(LinearModel model, Outage outage, StagingTerms staging, bool exact)
{
    private readonly ZoneGraph zones = outage.Rules.Zones;
    private readonly List<Expression[]> closed = [];
    private readonly List<Expression> operations = [];

    /// <summary>By step and link. Empty in the relaxation.</summary>
    public IReadOnlyList<Expression[]> Closed => closed;

    public Expression Cost => outage.Rules.Costs.SwitchOperation * Expression.Sum(operations);

    /// <summary>Called for each step in turn.</summary>
    public Supply Add(int step, Expression[] healthy)
    {
        var (fed, gridArcs) = AddGrid(step, healthy);
        var formers = outage
            .Rules.Units.Select(
                (unit, index) =>
                    zones.CanForm(unit)
                    && !staging.Present[index].Is(0)
                    && outage.AvailableKw(unit, step) > 0
                    && MayIsland(outage.Rules.ZoneOf(unit))
            )
            .ToList();
        var near = zones.Reach(
            outage.Rules.Units.Where((_, index) => formers[index]).Select(outage.Rules.ZoneOf),
            arc => MayIsland(arc.To)
        );
        var islanded = Array.ConvertAll(near, isNear => isNear ? model.Share() : 0);
        for (var zone = 0; zone < zones.Count; zone++)
        {
            model.Require(fed[zone] + islanded[zone] <= healthy[zone]);
        }

        if (!exact)
        {
            var joins = Array.ConvertAll(zones.Links, link => Least(islanded[link.One], islanded[link.Other]));
            return new Supply(fed, islanded, joins, [], [.. formers.Select(_ => Expression.Zero)]);
        }

        var forms = formers.Select(can => can ? model.Binary() : 0).ToArray();
        var islandArcs = AddIslands(islanded, forms);
        List<(Arc Arc, Expression Used)> arcs = [.. gridArcs, .. islandArcs];
        var supply = new Supply(fed, islanded, ByLink(islandArcs), ByLink(arcs), forms);
        AddSwitches(supply);
        AddNoCycles(arcs);
        return supply;

        bool MayIsland(int zone) => !healthy[zone].Is(0) && !fed[zone].Is(1);
    }

    private (Expression[] Fed, List<(Arc Arc, Expression Used)> Arcs) AddGrid(int step, Expression[] healthy)
    {
        var source = outage.HasSupply[step] ? healthy[0] : 0;
        var possible = zones.Reach(source.Is(0) ? [] : [0], arc => !healthy[arc.To].Is(0));

        // With no limits and no cost of switching, a zone that the substation can surely reach is best fed by it.
        var sure = zones.Reach(source.Is(1) && !exact ? [0] : [], arc => healthy[arc.To].Is(1));
        var arcs = zones
            .GridArcs.Where(arc => possible[arc.From] && possible[arc.To] && !sure[arc.To])
            .Select(arc => (Arc: arc, Used: exact ? model.Binary() : model.Share()))
            .ToList();
        var into = arcs.ToLookup(arc => arc.Arc.To);
        var fed = sure.Select(
                (isSure, zone) =>
                    zone == 0 ? source
                    : isSure ? 1
                    : Expression.Sum(into[zone].Select(arc => arc.Used))
            )
            .ToArray();
        AddFromLive(arcs, fed);
        return (fed, arcs);
    }

    // Each zone of an island has one parent, or holds the source that forms it.
    private List<(Arc Arc, Expression Used)> AddIslands(Expression[] islanded, Expression[] forms)
    {
        var arcs = zones
            .Arcs.Where(arc => !islanded[arc.From].Is(0) && !islanded[arc.To].Is(0))
            .Select(arc => (Arc: arc, Used: model.Binary()))
            .ToList();
        var feeds = arcs.Select(arc => (Zone: arc.Arc.To, arc.Used))
            .Concat(forms.Select((used, unit) => (Zone: outage.Rules.ZoneOf(outage.Rules.Units[unit]), Used: used)))
            .ToLookup(feed => feed.Zone, feed => feed.Used);
        for (var zone = 0; zone < zones.Count; zone++)
        {
            model.Require(islanded[zone].EqualTo(Expression.Sum(feeds[zone])));
        }

        AddFromLive(arcs, islanded);
        return arcs;
    }

    // A zone passes on only what did not come through the same switch.
    private void AddFromLive(List<(Arc Arc, Expression Used)> arcs, Expression[] live)
    {
        var both = ByLink(arcs);
        arcs.ForEach(arc => model.Require(both[arc.Arc.Link] <= live[arc.Arc.From]));
    }

    // A closed switch at a live zone conducts, so a fault next to one must be switched off.
    private void AddSwitches(Supply supply)
    {
        var before = closed.LastOrDefault()
            ?? Array.ConvertAll(zones.Links, link => (Expression)(link.NormallyClosed ? 1 : 0));
        closed.Add(Array.ConvertAll(zones.Links, _ => model.Binary()));
        foreach (var (index, link) in zones.Links.Index())
        {
            var (now, conducts) = (closed[^1][index], supply.Conducts[index]);
            model.Require(conducts <= now);
            model.Require(now + supply.Live(link.One) - 1 <= conducts);
            model.Require(now + supply.Live(link.Other) - 1 <= conducts);
            operations.Add(model.Share());
            model.RequireWithin(now - before[index], operations[^1]);
        }
    }

    // Zones around a loop could be each other's parents. Depth must rise from parent to child, so they cannot.
    private void AddNoCycles(List<(Arc Arc, Expression Used)> arcs)
    {
        var looped = arcs.Where(arc => zones.Network.InLoop[zones.Links[arc.Arc.Link].End.Branch]).ToList();
        var members = looped.SelectMany(arc => new[] { arc.Arc.From, arc.Arc.To }).Distinct().ToList();
        var depth = members.ToDictionary(zone => zone, _ => model.Continuous(0, members.Count - 1));
        foreach (var arc in looped.GroupBy(arc => arc.Arc, arc => arc.Used))
        {
            model.Require(depth[arc.Key.To] - depth[arc.Key.From] >= 1 - (members.Count * (1 - Expression.Sum(arc))));
        }
    }

    private Expression[] ByLink(List<(Arc Arc, Expression Used)> arcs)
    {
        var used = arcs.ToLookup(arc => arc.Arc.Link, arc => arc.Used);
        return [.. zones.Links.Select((_, link) => Expression.Sum(used[link]))];
    }

    private Expression Least(Expression one, Expression other)
    {
        if (one.Is(0) || other.Is(0))
        {
            return 0;
        }

        var least = model.Share();
        model.Add(least <= one);
        model.Add(least <= other);
        return least;
    }
}
