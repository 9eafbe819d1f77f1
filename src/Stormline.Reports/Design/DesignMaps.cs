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
    private static readonly Symbol Substation = new(Shape.Diamond, Palette.Ink, 8);

    private readonly FeederOutline feeder = result.Feeder;
    private readonly MapLayout layout = MapLayout.Of(result.Feeder);
    private readonly ILookup<string, BranchOutline> branches =
        result.Feeder.Branches.ToLookup(branch => branch.Name, StringComparer.OrdinalIgnoreCase);

    public Html Plan()
    {
        var map = new FeederMap(layout)
            .Lines(
                "Unchanged",
                new Stroke(Palette.Grey, 1.2),
                Lines(OfKind(BranchKind.Overhead, BranchKind.Switch, BranchKind.Transformer)))
            .Lines("Cable", new Stroke(Palette.Faint, 3), Lines(OfKind(BranchKind.Unexposed)))
            .Lines(null, new Stroke(Palette.Grey, 1.5, Dashed: true), Lines(OfKind(BranchKind.Tie)));
        foreach (var (type, stroke) in PoleType.All.Zip(PoleStrokes))
        {
            var hardened = Named(result.Plan.Hardening.Where(line => line.PoleType == type.Name).Select(line => line.Line));
            map.Lines(
                type.Name,
                stroke,
                hardened.Select(line => new MapLine(line.From, line.To, $"{line.Name}: {type.Name}")));
        }

        var generators = result.Plan.Generators.Select(site =>
            new MapMark(site.Bus, $"New generator at {site.Bus}") { Label = site.Bus });
        return map
            .Marks("Substation", Substation, [SubstationMark()])
            .Marks(
                "Switch",
                new Symbol(Shape.Square, Palette.Grey, 3.5, Hollow: true),
                OfKind(BranchKind.Switch).Select(Midway))
            .Marks(
                "Open tie",
                new Symbol(Shape.Diamond, Palette.Ink, 5, Hollow: true),
                OfKind(BranchKind.Tie).Select(Midway))
            .Marks("New switch", new Symbol(Shape.Square, Palette.Ink, 4), NewSwitches())
            .Marks("New generator", new Symbol(Shape.Triangle, Palette.Red, 10), generators)
            .Marks("Top-priority load", new Symbol(Shape.Circle, Palette.Red, 3.5, Hollow: true), PriorityLoads())
            .ToHtml("What to build, and where");
    }

    public Html WorstStorm() =>
        FeederMap.SideBySide([.. (result.WorstStorm?.Moments ?? []).Select(moment => (TitleOf(moment), MapOf(moment)))]);

    private static string TitleOf(StormMoment moment) =>
        $"Hour {Words.Number(moment.Hour)}: {Words.Percent(moment.ServedShare)} served, "
            + $"{Words.Count(moment.DamagedLines.Count, "line")} down";

    private static IEnumerable<MapLine> Lines(IEnumerable<BranchOutline> some) => some.Select(branch =>
        new MapLine(branch.From, branch.To, branch.Name));

    private static MapMark Midway(BranchOutline branch) => new(branch.From, branch.Name) { Toward = branch.To };

    private FeederMap MapOf(StormMoment moment)
    {
        var (damaged, closedTies) = (Named(moment.DamagedLines).ToList(), Named(moment.ClosedTies).ToList());
        var whole = feeder.Branches.Where(branch => branch.Kind != BranchKind.Tie).Concat(closedTies)
            .Except(damaged).ToList();
        var map = new FeederMap(layout, half: true).Lines("Dark", new Stroke(Palette.Faint), Lines(whole));
        IEnumerable<MapLine> Within(IslandOutline island)
        {
            var buses = island.Buses.ToHashSet(StringComparer.OrdinalIgnoreCase);
            return Lines(whole.Where(branch => buses.Contains(branch.From) && buses.Contains(branch.To)));
        }

        map.Lines(
            "Fed by the substation",
            new Stroke(Palette.Blue, 3.5),
            moment.Islands.Where(island => island.FromSubstation).SelectMany(Within));
        var islands = moment.Islands.Where(island => !island.FromSubstation)
            .Select((island, index) => (Island: island, Colour: IslandColours[index % IslandColours.Length])).ToList();
        islands.ForEach(part => map.Lines("Island, one colour each", new Stroke(part.Colour, 3.5), Within(part.Island)));
        map.Lines(null, new Stroke(Palette.Red, 1.5, Dashed: true), Lines(damaged))
            .Marks("Line down", new Symbol(Shape.Cross, Palette.Red, 5), damaged.Select(Midway))
            .Marks("Tie closed", new Symbol(Shape.Square, Palette.Ink, 4.5, Hollow: true), closedTies.Select(Midway))
            .Marks("Substation", Substation, [SubstationMark()]);
        foreach (var (island, colour) in islands)
        {
            var title = $"The generator at {island.Source} forms an island of {Words.Number(island.ServedKw)} kW";
            map.Marks("Generator", new Symbol(Shape.Triangle, colour, 9), [new MapMark(island.Source, title)]);
        }

        return map;
    }

    private IEnumerable<MapMark> NewSwitches() =>
        from added in result.Plan.Switches
        from line in branches[added.Line].Take(1)
        select new MapMark(added.At, $"New switch on {added.Line} at {added.At}")
        {
            Toward = line.From.Equals(added.At, StringComparison.OrdinalIgnoreCase) ? line.To : line.From,
            Along = 0.28,
        };

    private IEnumerable<MapMark> PriorityLoads() => feeder.Buses
        .Where(bus => bus.Priority > 1).OrderByDescending(bus => (bus.Priority, bus.LoadKw)).Take(MostPriorityLoads)
        .Select(bus => new MapMark(
            bus.Name,
            $"{bus.Name}: {Words.Number(bus.LoadKw)} kW, priority {Words.Number(bus.Priority)}")
        { Label = bus.Name });

    private MapMark SubstationMark() => new(feeder.Buses[0].Name, $"Substation {feeder.Buses[0].Name}");

    private IEnumerable<BranchOutline> OfKind(params BranchKind[] kinds) =>
        feeder.Branches.Where(branch => kinds.Contains(branch.Kind));

    // A transformer may share a line's name.
    private IEnumerable<BranchOutline> Named(IEnumerable<string> lines) =>
        lines.SelectMany(line => branches[line]).Where(branch => branch.Kind != BranchKind.Transformer);
}
