using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Networks;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Preparedness.Request;

namespace Stormline.Reports.Preparedness;

/// <summary>The staging order on the feeder, with each region's lines in its own colour.</summary>
internal static class StagingMap
{
    private static readonly string[] RegionColours =
        [Palette.Sky, Palette.Orange, Palette.Purple, Palette.Grey, Palette.Green];

    public static Html Of(PreparednessResult result)
    {
        var (feeder, plan) = (result.Feeder, result.Plan);
        var map = new FeederMap(MapLayout.Of(feeder));
        var byRegion = feeder.Branches.Where(branch => branch.Kind != BranchKind.Tie)
            .ToLookup(branch => result.RegionOfBus[branch.From]);
        foreach (var (index, crews) in plan.Crews.Index())
        {
            var stroke = new Stroke(RegionColours[index % RegionColours.Length]);
            map.Lines($"{crews.Region}: {Words.Count(crews.Count, "crew")}", stroke, Lines(byRegion[crews.Region]));
        }

        return map
            .Lines(
                "Open tie",
                new Stroke(Palette.Grey, 1.5, Dashed: true),
                Lines(feeder.Branches.Where(branch => branch.Kind == BranchKind.Tie)))
            .Marks(
                "Substation",
                new Symbol(Shape.Diamond, Palette.Ink, 8),
                [new MapMark(feeder.Buses[0].Name, "Substation")])
            .Marks("Fixed PV", new Symbol(Shape.Circle, Palette.Ink, 4, Hollow: true), Fixed(SourceKind.Solar))
            .Marks("Fixed battery", new Symbol(Shape.Square, Palette.Ink, 5, Hollow: true), Fixed(SourceKind.Storage))
            .Marks("Fixed generator", new Symbol(Shape.Triangle, Palette.Ink, 7, Hollow: true), Fixed(SourceKind.Generator))
            .Marks("Mobile battery", new Symbol(Shape.Square, Palette.Blue, 8), plan.MobileStorage.Select(Staged))
            .Marks("Mobile generator", new Symbol(Shape.Triangle, Palette.Red, 10), plan.MobileGenerators.Select(Staged))
            .ToHtml("What to send, and where");

        MapMark Staged(StagedUnit unit) =>
            new(unit.Bus, $"{unit.Type} at {unit.Bus}") { Label = unit.Bus + Fuel(unit.Type, unit.Bus) };

        IEnumerable<MapMark> Fixed(SourceKind kind) => result.Sources.Where(source => source.Kind == kind).Select(source =>
            new MapMark(source.Bus, $"{source.Name}, {Words.Number(source.Kw)} kW")
            {
                Label = Fuel(source.Name, source.Bus) is { Length: > 0 } fuel ? source.Bus + fuel : null,
            });

        string Fuel(string name, string bus) =>
            string.Concat(plan.Fuel.Where(fuel => fuel.Bus == bus && fuel.Generator == name)
                .Select(fuel => $": {Words.Number(fuel.Litres)} L"));
    }

    private static IEnumerable<MapLine> Lines(IEnumerable<BranchOutline> branches) =>
        branches.Select(branch => new MapLine(branch.From, branch.To, branch.Name));
}
