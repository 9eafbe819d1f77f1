using Stormline.Studies.Networks;

namespace Stormline.Reports.Tests.Maps;

/// <summary>Feeders to draw, with no loads.</summary>
internal static class Outlines
{
    public static FeederOutline Of(
        IEnumerable<(string Name, double? X, double? Y)> buses,
        IEnumerable<(string From, string To)> lines,
        bool geographic = false
    ) =>
        new(
            [.. buses.Select(bus => new BusOutline(bus.Name, bus.X, bus.Y, 0, 0))],
            [
                .. lines.Select(line => new BranchOutline(
                    line.From + line.To,
                    line.From,
                    line.To,
                    BranchKind.Overhead,
                    3
                )),
            ],
            geographic
        );
}
