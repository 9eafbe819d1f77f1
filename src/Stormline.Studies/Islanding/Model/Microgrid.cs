using Stormline.Grid;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Islanding.Model;

/// <summary>A network that has lost the grid, whether it was typed into the request or read from a feeder.</summary>
/// <param name="BusPhases">The phases that each bus needs.</param>
/// <param name="Lines">What joins buses and cannot be opened.</param>
/// <param name="Geographic">The buses' positions are in degrees.</param>
internal sealed record Microgrid(
    IReadOnlyList<BusOutline> Buses,
    IReadOnlyList<Phases> BusPhases,
    IReadOnlyList<Link> Lines,
    IReadOnlyList<GridSwitch> Switches,
    IReadOnlyList<WeightedLoad> Loads,
    bool Geographic = false
)
{
    /// <summary>The names of switches that are left out and stay open. A user may still call them open.</summary>
    public IReadOnlyList<string> StubSwitches { get; init; } = [];

    /// <summary>What parts it from the dead grid, from before the first step to the end.</summary>
    public IReadOnlyList<Breaker> Breakers { get; init; } = [];

    /// <summary>The feeder file's units that are sources, after those of the request.</summary>
    public IReadOnlyList<SourceOptions> OwnSources { get; init; } = [];

    public IReadOnlyList<Follower> Followers { get; init; } = [];

    /// <summary>Each bus's place, by its name.</summary>
    public Dictionary<string, int> Places() =>
        Buses.Index().ToDictionary(bus => bus.Item.Name, bus => bus.Index, StringComparer.OrdinalIgnoreCase);

    /// <summary>These buses, and what is on them and between them.</summary>
    public Microgrid Only(Func<int, bool> keeps)
    {
        var kept = Enumerable.Range(0, Buses.Count).Where(keeps).ToList();
        var placeOf = kept.Index().ToDictionary(bus => bus.Item, bus => bus.Index);
        bool IsKept(Link link) => keeps(link.From) && keeps(link.To);

        List<T> Renumbered<T>(IEnumerable<T> links)
            where T : Link =>
            [.. links.Where(IsKept).Select(link => link with { From = placeOf[link.From], To = placeOf[link.To] })];

        return this with
        {
            Buses = kept.ConvertAll(bus => Buses[bus]),
            BusPhases = kept.ConvertAll(bus => BusPhases[bus]),
            Lines = Renumbered(Lines),
            Switches = Renumbered(Switches),
            Loads = [.. Loads.Where(load => keeps(load.Bus)).Select(load => load with { Bus = placeOf[load.Bus] })],
            Followers =
            [
                .. Followers.Where(unit => keeps(unit.Bus)).Select(unit => unit with { Bus = placeOf[unit.Bus] }),
            ],
            StubSwitches = [.. StubSwitches, .. Switches.Where(link => !IsKept(link)).Select(link => link.Name)],
        };
    }
}

/// <summary>Where a microgrid is parted from the dead grid.</summary>
/// <param name="Closed">Whether it has yet to be opened.</param>
/// <param name="Ends">The bus on the microgrid's side, and the dead one. Null beyond the end of the file.</param>
internal sealed record Breaker(Opening Opening, bool Closed, double Cost, (string Live, BusOutline Dead)? Ends);

/// <summary>A unit that adds to whichever source feeds its bus.</summary>
internal sealed record Follower(string Name, int Bus, double Kw);

/// <param name="Place">Where the user wrote it.</param>
internal record Link(string Name, int From, int To, string Place);

/// <param name="Closed">Its state before the first step that is planned.</param>
internal sealed record GridSwitch(
    string Name,
    int From,
    int To,
    string Place,
    bool Closed,
    double Cost,
    bool Locked,
    Phases Phases
) : Link(Name, From, To, Place);

internal sealed record WeightedLoad(string Name, int Bus, double Kw, double Weight, bool Critical);

/// <summary>A switch state that is radial and gives every bus exactly one source.</summary>
/// <param name="Open">The open switches, in order.</param>
/// <param name="Name">The user's name for it, or its number.</param>
internal sealed record Configuration(string Name, int[] Open);
