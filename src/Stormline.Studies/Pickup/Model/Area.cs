namespace Stormline.Studies.Pickup.Model;

/// <summary>What one model covers: a whole island, or one microgrid's part of it.</summary>
/// <param name="Branches">Those between its nodes, and the tie that leads toward the island's first generator.</param>
/// <param name="Former">The unit that holds the island's voltage, if it is in this area.</param>
internal sealed record Area(string Name, int Island, int[] Nodes, int[] Branches, int[] Loads, int[] Units, int? Former)
{
    /// <summary>
    /// Whether wind and PV may give less than their forecast. That is a last resort, for when no plan can take it all.
    /// </summary>
    public bool MaySpill { get; init; }
}

/// <summary>Where two microgrids meet. The upper one is nearer to the generator that holds the voltage.</summary>
/// <param name="Node">The upper one's end of the tie, where power and voltage are compared.</param>
internal sealed record Border(int Upper, int Lower, int Branch, int Node)
{
    public bool Touches(int part) => part == Upper || part == Lower;
}
