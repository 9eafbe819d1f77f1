using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Islanding;
using Stormline.Studies.Networks;

namespace Stormline.Reports.Islanding;

/// <summary>Which source serves which buses, with a map for each run of steps in one configuration.</summary>
internal sealed class ZoneMaps(IslandingResult result)
{
    private const int MostDottedBuses = 60;
    private const int MostDiagrams = 48;

    private readonly FeederOutline network = result.Network;
    private readonly MapLayout layout = new(result.Network);

    public Html ToHtml()
    {
        var starts = result.Steps.Where((step, index) => index == 0 || step.Operations.Count > 0).ToList();
        var lasts = starts.Skip(1).Select(next => next.Step - 1).Append(result.Steps[^1].Step);
        var maps = starts.Zip(lasts, (start, last) => (TitleOf(start, last), MapOf(start))).Take(MostDiagrams);
        var more = starts.Count > MostDiagrams ? Blocks.Note("The later steps are in zones.csv.") : Html.Empty;
        return Html.Of($"{FeederMap.SideBySide([.. maps])}{more}");
    }

    private static string TitleOf(PlannedStep start, int last) =>
        (start.Step == last ? $"Step {last}" : $"Steps {start.Step} to {last}")
        + $": configuration {start.Configuration}";

    private FeederMap MapOf(PlannedStep step)
    {
        var switches = network.OfKind(BranchKind.Switch, BranchKind.Tie).ToList();
        var open = switches.FindAll(link => step.Open.Contains(link.Name));
        var closed = network.Branches.Except(open).ToLookup(branch => branch.From);
        var operated = switches
            .Where(link => step.Operations.Any(operation => operation.Switch == link.Name))
            .Select(link => MapMark.Midway(link) with { Label = link.Name });
        var map = new FeederMap(layout, half: true).Lines(null, Stroke.Open, open);
        foreach (var (index, zone) in step.Zones.Index())
        {
            var dots = network.Buses.Count <= MostDottedBuses ? zone.Buses.Select(bus => new MapMark(bus, bus)) : [];
            map.Lines(null, new Stroke(Palette.At(index), 3.5), zone.Buses.SelectMany(bus => closed[bus]))
                .Marks(null, new Symbol(Shape.Circle, Palette.At(index), 5.5), dots);
        }

        foreach (var (index, zone) in step.Zones.Index())
        {
            var source = new MapMark(zone.Bus, $"{zone.Source} at {zone.Bus}") { Label = zone.Source };
            map.Marks($"Zone of {zone.Source}", new Symbol(Shape.Triangle, Palette.At(index), 11), [source]);
        }

        var closedSwitch = new Symbol(Shape.Square, Palette.Ink, 4.5);
        return map.Marks("Just operated", new Symbol(Shape.Circle, Palette.Red, 10, Hollow: true), operated)
            .Marks("Closed switch", closedSwitch, switches.Except(open).Select(MapMark.Midway))
            .Marks("Open switch", closedSwitch with { Hollow = true }, open.Select(MapMark.Midway));
    }
}
