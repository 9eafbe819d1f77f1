using Stormline.Grid;

namespace Stormline.Studies.Networks;

/// <summary>Enough of the feeder to draw it, so that a report needs only the result. The first bus is the source.</summary>
internal sealed record FeederOutline(IReadOnlyList<BusOutline> Buses, IReadOnlyList<BranchOutline> Branches)
{
    /// <param name="priorities">By load.</param>
    public static FeederOutline Of(Feeder feeder, RadialNetwork network, IReadOnlyList<double> priorities)
    {
        var loads = network.Loads.Index().Where(load => load.Item.Kw > 0).ToLookup(load => load.Item.Node);
        var buses = network.Nodes.Select((node, index) => new BusOutline(
            node.Bus,
            feeder.Buses[node.Bus].Position?.X,
            feeder.Buses[node.Bus].Position?.Y,
            loads[index].Sum(load => load.Item.Kw),
            loads[index].Select(load => priorities[load.Index]).DefaultIfEmpty().Max()));
        var branches = network.Branches.SelectMany(branch => branch.Lines.Select(line => (network.Lines[line].Name, Kind: KindOf(branch, line)))
            .DefaultIfEmpty((branch.Name, Kind: BranchKind.Transformer))
            .Select(part => new BranchOutline(part.Name, network.Nodes[branch.From].Bus, network.Nodes[branch.To].Bus, part.Kind, int.PopCount((int)branch.Phases))));
        return new FeederOutline([.. buses], [.. branches]);

        BranchKind KindOf(Branch branch, int line) => branch.NormallyOpen ? BranchKind.Tie
            : feeder.Lines[line].IsSwitch ? BranchKind.Switch
            : network.Lines[line].Poles > 0 ? BranchKind.Overhead
            : BranchKind.Unexposed;
    }
}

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
