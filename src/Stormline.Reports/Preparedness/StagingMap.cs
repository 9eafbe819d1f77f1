using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Preparedness.Request;

namespace Stormline.Reports.Preparedness;

/// <summary>The staging order on the feeder, with each region's lines in its own colour.</summary>
internal static class StagingMap
{
    private static readonly string[] RegionColours =
    [
        Palette.Sky,
        Palette.Orange,
        Palette.Purple,
        Palette.Grey,
        Palette.Green,
    ];

    private static readonly Symbol FixedPv = new(Shape.Circle, Palette.Ink, 4, Hollow: true);
    private static readonly Symbol FixedBattery = new(Shape.Square, Palette.Ink, 5, Hollow: true);
    private static readonly Symbol FixedGenerator = new(Shape.Triangle, Palette.Ink, 7, Hollow: true);
    private static readonly Symbol MobileBattery = new(Shape.Square, Palette.Blue, 8);
    private static readonly Symbol MobileGenerator = new(Shape.Triangle, Palette.Red, 10);

    public static Html Of(PreparednessResult result)
    {
        var plan = result.Plan;
        var map = new FeederMap(new MapLayout(result.Feeder)) { LinesUpMarks = true };
        var byRegion = result.Feeder.NormallyClosed().ToLookup(branch => result.RegionOfBus[branch.From]);
        foreach (var (index, crews) in plan.Crews.Index())
        {
            var stroke = new Stroke(RegionColours[index % RegionColours.Length], 2.5);
            var region = plan.Crews.Count == 1 ? "Whole feeder" : $"Region {crews.Region}";
            map.Lines($"{region}: {Words.Count(crews.Count, "crew")}", stroke, byRegion[crews.Region]);
        }

        return map.OpenTies()
            .Buses()
            .Substation()
            .Marks("Mobile generator", MobileGenerator, plan.MobileGenerators.Select(Staged))
            .Marks("Mobile battery", MobileBattery, plan.MobileStorage.Select(Staged))
            .Marks("Fixed generator", FixedGenerator, Fixed(SourceKind.Generator))
            .Marks("Fixed battery", FixedBattery, Fixed(SourceKind.Storage))
            .Marks("Fixed PV", FixedPv, Fixed(SourceKind.Solar))
            .ToHtml("What to send, and where");

        MapMark Staged(StagedUnit unit) =>
            new(unit.Bus, $"{unit.Type} at {unit.Bus}") { Label = unit.Bus + Fuel(unit.Type, unit.Bus) };

        IEnumerable<MapMark> Fixed(SourceKind kind) =>
            from source in result.Sources
            where source.Kind == kind
            select new MapMark(source.Bus, $"{source.Name}, {Words.Number(source.Kw)} kW")
            {
                Label = Fuel(source.Name, source.Bus) is { Length: > 0 } fuel ? source.Bus + fuel : null,
            };

        string Fuel(string name, string bus) =>
            string.Concat(
                plan.Fuel.Where(fuel => fuel.Bus == bus && fuel.Generator == name)
                    .Select(fuel => $" ({Words.Number(fuel.Litres)} L)")
            );
    }
}
