using Stormline.Grid;
using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Design;
using Stormline.Studies.Networks;
using Stormline.Studies.Storms;

namespace Stormline.Reports.Design;

/// <summary>The plan on the feeder, and the islands that it leaves in the worst storm.</summary>
internal sealed class DesignMaps(DesignResult result)
{
    private const int MostPriorityLoads = 25;

    // In the order of PoleType.All. A stronger type is wider.
    private static readonly Stroke[] PoleStrokes =
    [
        new(Palette.Ink, 3),
        new(Palette.Sky, 3.5),
        new(Palette.Green, 4),
        new(Palette.Orange, 4.5),
        new(Palette.Purple, 5),
        new(Palette.Blue, 6),
    ];

    private static readonly string[] IslandColours = [Palette.Green, Palette.Orange, Palette.Purple, Palette.Sky];
    private static readonly Symbol OldSwitch = new(Shape.Square, Palette.Grey, 3.5, Hollow: true);
    private static readonly Symbol OldFuse = new(Shape.Circle, Palette.Grey, 3.8);
    private static readonly Symbol OpenTie = new(Shape.Diamond, Palette.Ink, 5, Hollow: true);
    private static readonly Symbol ClosedTie = new(Shape.Square, Palette.Ink, 4.5, Hollow: true);

    private readonly FeederOutline feeder = result.Feeder;
    private readonly MapLayout layout = new(result.Feeder);
    private readonly ILookup<string, BranchOutline> lines = result.Feeder.LinesByName();

    public Html Plan()
    {
        var map = new FeederMap(layout)
            .Lines("Unchanged", Stroke.Plain, feeder.NormallyClosed().Except(feeder.OfKind(BranchKind.Unexposed)))
            .Lines("Cable or service drop", new Stroke(Palette.Faint, 3), feeder.OfKind(BranchKind.Unexposed))
            .Lines(null, Stroke.Open, feeder.OfKind(BranchKind.Tie));
        foreach (var (type, stroke) in PoleType.All.Zip(PoleStrokes))
        {
            var hardened = result.Plan.Hardening.Where(line => line.PoleType == type.Name).Select(line => line.Line);
            map.Lines($"New {type.Name} poles", stroke, Named(hardened), $": {type.Name}");
        }

        var switches = feeder.OfKind(BranchKind.Switch).Select(MapMark.Midway);
        var generators = result.Plan.Generators.Select(site => new MapMark(site.Bus, $"New generator at {site.Bus}")
        {
            Label = site.Bus,
        });
        return map.Buses()
            .Marks("Switch or recloser", OldSwitch, switches.Concat(Devices(kind => kind != DeviceKind.Fuse)))
            .Marks("Fuse", OldFuse, Devices(kind => kind == DeviceKind.Fuse))
            .Marks("Open tie", OpenTie, feeder.OfKind(BranchKind.Tie).Select(MapMark.Midway))
            .Substation()
            .Marks("New switch", new Symbol(Shape.Square, Palette.Ink, 5.5), NewSwitches())
            .Marks("New generator", new Symbol(Shape.Triangle, Palette.Red, 10), generators)
            .Marks("Priority load", new Symbol(Shape.Circle, Palette.Red, 3.5, Hollow: true), PriorityLoads())
            .ToHtml("What to build, and where");
    }

    public Html WorstStorm() =>
        FeederMap.SideBySide([
            .. (result.WorstStorm?.Moments ?? []).Select(moment => (TitleOf(moment), MapOf(moment))),
        ]);

    private static string TitleOf(StormMoment moment) =>
        $"Hour {Words.Number(moment.Hour)}: {Words.Percent(moment.ServedShare)} served, "
        + $"{Words.Count(moment.DamagedLines.Count, "line")} down";

    private FeederMap MapOf(StormMoment moment)
    {
        var (damaged, closedTies) = (Named(moment.DamagedLines).ToList(), Named(moment.ClosedTies).ToList());
        var whole = feeder.NormallyClosed().Concat(closedTies).Except(damaged).ToList();
        IEnumerable<BranchOutline> Within(IslandOutline island)
        {
            var buses = island.Buses.ToHashSet(StringComparer.OrdinalIgnoreCase);
            return whole.Where(branch => buses.Contains(branch.From) && buses.Contains(branch.To));
        }

        var fed = moment.Islands.Where(island => island.FromSubstation).SelectMany(Within);
        var map = new FeederMap(layout, half: true)
            .Lines("Dark", new Stroke(Palette.Faint), whole)
            .Lines("Fed by the substation", new Stroke(Palette.Blue, 3.5), fed);
        var islands = moment
            .Islands.Where(island => !island.FromSubstation)
            .Select((island, index) => (Island: island, Colour: IslandColours[index % IslandColours.Length]))
            .ToList();
        foreach (var (island, colour) in islands)
        {
            map.Lines("Island, one colour each", new Stroke(colour, 3.5), Within(island));
        }

        map.Lines(null, new Stroke(Palette.Red, 1.5, Dashed: true), damaged)
            .Buses()
            .Marks("Line down", new Symbol(Shape.Cross, Palette.Red, 6.5), damaged.Select(MapMark.Midway))
            .Marks("Tie closed", ClosedTie, closedTies.Select(MapMark.Midway))
            .Substation();
        foreach (var (island, colour) in islands)
        {
            var title = $"The generator at {island.Source} forms an island of {Words.Number(island.ServedKw)} kW";
            map.Marks("Generator", new Symbol(Shape.Triangle, colour, 9), [new MapMark(island.Source, title)]);
        }

        return map;
    }

    private IEnumerable<MapMark> Devices(Func<DeviceKind, bool> isShown) =>
        from line in feeder.OfKind(BranchKind.Overhead, BranchKind.Unexposed)
        from device in line.Devices
        where isShown(device.Kind)
        select MapMark.NearEnd(line, device.At, $"{line.Name} at {device.At}");

    private IEnumerable<MapMark> NewSwitches() =>
        from added in result.Plan.Switches
        from line in lines[added.Line].Take(1)
        select MapMark.NearEnd(line, added.At, $"New switch on {added.Line} at {added.At}");

    private IEnumerable<MapMark> PriorityLoads() =>
        from bus in feeder.Buses.OrderByDescending(bus => (bus.Priority, bus.LoadKw)).Take(MostPriorityLoads)
        where bus.Priority > 1
        let title = $"{bus.Name}: {Words.Number(bus.LoadKw)} kW, priority {Words.Number(bus.Priority)}"
        select new MapMark(bus.Name, title) { Label = bus.Name };

    private IEnumerable<BranchOutline> Named(IEnumerable<string> names) => names.SelectMany(name => lines[name]);
}
