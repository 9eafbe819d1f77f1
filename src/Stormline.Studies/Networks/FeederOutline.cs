namespace Stormline.Studies.Networks;

/// <summary>Enough of the feeder to draw it, so that a report needs only the result. The first bus is the source.</summary>
internal sealed record FeederOutline(IReadOnlyList<BusOutline> Buses, IReadOnlyList<BranchOutline> Branches);

/// <param name="X">Null where the feeder has no coordinates for it.</param>
/// <param name="Priority">The highest among its loads, or 0.</param>
internal sealed record BusOutline(string Name, double? X, double? Y, double LoadKw, double Priority);

internal enum BranchKind
{
    Overhead,

    /// <summary>A cable or a service drop.</summary>
    Unexposed,
    Switch,

    /// <summary>A switch that is normally open.</summary>
    Tie,
    Transformer,
}

internal sealed record BranchOutline(string Name, string From, string To, BranchKind Kind, int Phases);
