using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Pickup;

namespace Stormline.Reports.Pickup;

/// <summary>The feeder, with each load marked by the step that picks it up.</summary>
internal static class PickupMap
{
    // More steps than this share colours, in runs.
    private const int MostColours = 6;

    private static readonly Shape[] Shapes = [Shape.Circle, Shape.Square, Shape.Diamond];

    public static Html Of(PickupResult result, StrategyResult plan)
    {
        var (request, lines) = (result.Request, result.Feeder.LinesByName());
        var map = new FeederMap(new MapLayout(result.Feeder)) { LinesUpMarks = true }
            .Lines(null, Stroke.Plain, result.Feeder.NormallyClosed())
            .OpenTies()
            .Lines("Faulted line", new Stroke(Palette.Red, 5), request.Faults.Lines.SelectMany(name => lines[name]))
            .Buses()
            .Marks("Generator", new Symbol(Shape.Triangle, Palette.Ink, 10), request.Generators.Select(MarkOf))
            .Marks("Battery", new Symbol(Shape.Square, Palette.Ink, 6, Hollow: true), request.Storage.Select(MarkOf));

        var loads = result.Loads.ToDictionary(load => load.Name);
        MapMark Load(string name, string when) =>
            new(loads[name].Bus, $"{name}, {Words.Number(loads[name].Kw)} kW: {when}");

        var busy = plan.Steps.Where(step => step.PickedUp.Count > 0).ToList();
        foreach (var (index, run) in busy.Chunk(Math.Max(1, (busy.Count + MostColours - 1) / MostColours)).Index())
        {
            map.Marks(
                run.Length == 1 ? $"Step {run[0].Step}" : $"Steps {run[0].Step} to {run[^1].Step}",
                new Symbol(Shapes[index % Shapes.Length], Palette.At(index), 5.5, Hollow: index >= Shapes.Length),
                run.SelectMany(step => step.PickedUp, (step, name) => Load(name, $"step {step.Step}"))
            );
        }

        var dark = loads.Keys.Except(busy.SelectMany(step => step.PickedUp)).Select(name => Load(name, "dark"));
        return map.Marks("Not picked up", new Symbol(Shape.Cross, Palette.Red, 5), dark)
            .ToHtml("When each load is picked up");
    }

    private static MapMark MarkOf(PickupUnit unit) =>
        new(unit.Bus, $"{unit.Name}, {Words.Number(unit.Kw)} kW") { Label = unit.Name };
}
