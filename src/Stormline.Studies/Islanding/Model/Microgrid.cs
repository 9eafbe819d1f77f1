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
    /// <summary>The names of the switches that <see cref="Stubs"/> left out. A user may still call them open.</summary>
    public IReadOnlyList<string> StubSwitches { get; init; } = [];
}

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
