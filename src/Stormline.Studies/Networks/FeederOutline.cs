using Stormline.Grid;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Networks;

/// <summary>Enough of the feeder to draw it, so that a report needs only the result.</summary>
/// <param name="Buses">The first is the source.</param>
/// <param name="Geographic">X and Y are longitude and latitude.</param>
internal sealed record FeederOutline(
    IReadOnlyList<BusOutline> Buses,
    IReadOnlyList<BranchOutline> Branches,
    bool Geographic
)
{
    /// <param name="priorities">By load.</param>
    public static FeederOutline Of(Feeder feeder, RadialNetwork network, IReadOnlyList<double> priorities)
    {
        var loads = network.Loads.Index().Where(load => load.Item.Kw > 0).ToLookup(load => load.Item.Node);
        var buses = network.Nodes.Select(
            (node, index) =>
                new BusOutline(
                    node.Bus,
                    feeder.Buses[node.Bus].Position?.X,
                    feeder.Buses[node.Bus].Position?.Y,
                    loads[index].Sum(load => load.Item.Kw),
                    loads[index].Select(load => priorities[load.Index]).DefaultIfEmpty().Max()
                )
        );
        return new FeederOutline([.. buses], [.. network.Branches.SelectMany(PartsOf)], feeder.IsGeographic());

        IEnumerable<BranchOutline> PartsOf(Branch branch)
        {
            var (from, to) = (network.Nodes[branch.From].Bus, network.Nodes[branch.To].Bus);
            var phases = branch.Phases.Indexes().Length;
            var whole = new BranchOutline(branch.Name, from, to, BranchKind.Transformer, phases);
            return branch
                .Lines.Select(line =>
                    whole with
                    {
                        Name = network.Lines[line].Name,
                        Kind = KindOf(branch, line),
                        Devices =
                        [
                            .. feeder.Lines[line].Devices.Select(device => DeviceOn(feeder.Lines[line], device)),
                        ],
                    }
                )
                .DefaultIfEmpty(whole);
        }

        DeviceOutline DeviceOn(Line line, SwitchingDevice device) =>
            new(device.Kind, feeder.Buses[(device.End == LineEnds.To ? line.To : line.From).Bus].Name);

        BranchKind KindOf(Branch branch, int line) =>
            branch.NormallyOpen ? BranchKind.Tie
            : feeder.Lines[line].Devices.Any(device => device.Kind == DeviceKind.Fuse)
            && !network.Lines[line].IsOverhead
                ? BranchKind.Unexposed
            : feeder.Lines[line].IsSwitch ? BranchKind.Switch
            : network.Lines[line].IsOverhead ? BranchKind.Overhead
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

internal sealed record BranchOutline(string Name, string From, string To, BranchKind Kind, int Phases)
{
    public IReadOnlyList<DeviceOutline> Devices { get; init; } = [];
}

/// <summary>A fuse, recloser, relay or switch control that the feeder already has.</summary>
/// <param name="At">The bus at its end of the line.</param>
internal sealed record DeviceOutline(DeviceKind Kind, string At);
