using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Islanding.Model;

/// <summary>Cuts the microgrid out of a feeder: apart from the dead grid, and with the file's own units.</summary>
internal static class FeederIsland
{
    /// <param name="whole">Its buses are the feeder's, in their order.</param>
    /// <param name="hours">Of the longest outage.</param>
    public static Microgrid Of(
        Microgrid whole,
        Feeder feeder,
        IslandingRequest request,
        double hours,
        InputErrors errors,
        List<string> warnings
    )
    {
        var names = new NameIndex("bus", [.. feeder.Buses.Names]);
        var found = request.Sources.Select((source, at) => names.Find(source.Bus, $"$.sources[{at}].bus", errors));
        var buses = found.Select(bus => bus is { } place ? feeder.Buses[place].Name : null).ToList();
        var listed = request.Sources.Zip(buses, (source, bus) => source with { Bus = bus ?? source.Bus }).ToList();
        var own = request.FeederUnits.Of(
            feeder,
            listed.Select(source => (source.Name ?? "", new Func<Resource, bool>(unit => unit.Bus == source.Bus))),
            warnings
        );
        var held = whole
            .Lines.Concat(whole.Switches.Where(link => link is { Locked: true, Closed: true }))
            .SelectMany(link => new[] { (link.From, link.To), (link.To, link.From) })
            .ToHashSet();
        var dead = DeadGrid.Find(
            feeder,
            request.IslandAt,
            buses.OfType<string>(),
            own.Where(request.FeederUnits.CanForm).Select(unit => unit.Bus),
            line => !held.Contains((feeder.Buses.IndexOf(line.From.Bus), feeder.Buses.IndexOf(line.To.Bus))),
            errors
        );
        foreach (var (index, bus) in buses.Index().Where(bus => bus.Item is not null && dead.Holds(bus.Item)))
        {
            errors.Add($"$.sources[{index}].bus", DeadGrid.OutsideMessage(bus!));
        }

        if (buses.Contains(null) || errors.AnyWithin("$.islandAt") || errors.AnyWithin("$.sources"))
        {
            throw errors.ToException();
        }

        dead.WarnOfLoads(warnings);
        var grid = whole.Only(bus => !dead.Holds(whole.Buses[bus].Name));
        own.RemoveAll(unit => dead.Holds(unit.Bus));
        grid = OwnSources.Add(grid, request with { Sources = listed }, feeder, own, hours, warnings);
        var places = grid.Places();
        grid = Reach.Of(grid, listed.Concat(grid.OwnSources).Select(source => places[source.Bus]), warnings);
        var breakers = Breakers(whole, dead, grid.Places()).ToList();
        return grid with
        {
            Breakers = breakers,
            StubSwitches = [.. grid.StubSwitches.Union(breakers.Select(breaker => breaker.Opening.Name))],
        };
    }

    private static IEnumerable<Breaker> Breakers(Microgrid whole, DeadGrid dead, Dictionary<string, int> live) =>
        (
            from link in whole.Switches.Concat(whole.Lines)
            from ends in new[] { (Near: link.From, Far: link.To), (Near: link.To, Far: link.From) }
            let near = whole.Buses[ends.Near].Name
            let far = whole.Buses[ends.Far]
            where live.ContainsKey(near) && dead.Holds(far.Name)
            select link is GridSwitch given
                ? new Breaker(new(link.Name, !(given.Locked && given.Closed)), given.Closed, given.Cost, (near, far))
                : new Breaker(new(link.Name, HasSwitch: false), Closed: true, Cost: 0, (near, far))
        ).Concat(dead.Supplies(live.Keys).Select(supply => new Breaker(supply, Closed: true, Cost: 0, Ends: null)));
}
