using System.Globalization;
using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;
using Stormline.Uncertainty.Forecasts;

namespace Stormline.Reports.Preparedness;

/// <summary>The storm's track and the scenarios' around the feeder, to one scale both ways, with north up.</summary>
internal static class TrackMap
{
    private const double Width = 960;
    private const double Height = 480;
    private const double LeastReachKm = 300;
    private const double LabelGap = 26;

    public static Html Of(PreparednessResult result)
    {
        if (result.Track is not { } track)
        {
            return Html.Empty;
        }

        var site = result.Request.Scenarios.Site;
        var feeder = new Fix(0, site.Latitude, site.Longitude ?? 0, 0);
        var nearestKm = track.Fixes.Select(Km).Min(at => double.Hypot(at.EastKm, at.NorthKm));
        var reachKm = LeastReachKm * Math.Ceiling((1.2 * nearestKm / LeastReachKm) + 0.01);
        var perKm = Height / 2 / reachKm;
        var rings = Enumerable.Range(1, 3).Select(ring => ring * reachKm / 3).Select(km => Html.Of(
            $"<circle r=\"{km * perKm:0}\" fill=\"none\" stroke=\"{Palette.Faint}\" stroke-dasharray=\"3 5\"/>"
            + $"<text x=\"{(-km * perKm) - 4:0}\" text-anchor=\"end\" font-size=\"12\" "
            + $"fill=\"{Palette.Grey}\">{km:0} km</text>"));
        var (given, sampled, mark) =
            (new Stroke(Palette.Red, 3), new Stroke(Palette.Sky, 1), new Symbol(Shape.Diamond, Palette.Ink, 8));
        var drawing = Html.Of(
            $"<svg class=\"drawing\" viewBox=\"{-Width / 2} {-Height / 2} {Width} {Height}\" role=\"img\" "
                + $"aria-label=\"The storm's track\">"
            + $"{rings}{sampled.Around(Html.Of($"{track.Sampled.Select(Path)}"))}"
            + $"{given.Around(Path(track.Fixes))}{Labels()}{mark.Draw()}</svg>");
        var sample = Html.Of($"<path d=\"M-14 0H14\"/>");
        return Blocks.Figure(
            $"The track of {track.Name}, with north up",
            [
                Blocks.LegendEntry("As given", given.Around(sample)),
                Blocks.LegendEntry("Scenarios", sampled.Around(sample)),
                Blocks.LegendEntry("Feeder", mark.Draw(0.7)),
            ],
            drawing);

        (double EastKm, double NorthKm) Km(Fix fix) => StormTrack.Between(feeder, fix.Latitude, fix.Longitude);

        (double X, double Y) At(Fix fix) => (perKm * Km(fix).EastKm, -perKm * Km(fix).NorthKm);

        Html Path(IReadOnlyList<Fix> fixes) =>
            Html.Of($"<polyline points=\"{fixes.Select(At).Select(at => Html.Of($"{at.X:0.#},{at.Y:0.#} "))}\"/>");

        // Where a storm stalls its fixes crowd together, and only the first is labelled.
        IEnumerable<Html> Labels()
        {
            var taken = new List<(double X, double Y)>();
            foreach (var fix in track.Fixes)
            {
                var (x, y) = At(fix);
                var isFree =
                    taken.TrueForAll(other => Math.Abs(other.Y - y) > LabelGap || Math.Abs(other.X - x) > 7 * LabelGap);
                var time = track.Start.AddHours(fix.Hour).UtcDateTime.ToString("d MMM HH:mm", CultureInfo.InvariantCulture);
                var label = $"{time} UTC, {Words.Number(fix.WindKt)} kt";
                yield return Html.Of($"<circle cx=\"{x:0.#}\" cy=\"{y:0.#}\" r=\"4\" "
                    + $"fill=\"{Palette.Red}\"><title>{label}</title></circle>");
                if (isFree)
                {
                    taken.Add((x, y));
                    yield return Html.Of($"<text x=\"{x + 14:0}\" y=\"{y:0}\" font-size=\"13\" fill=\"{Palette.Ink}\" "
                        + $"stroke=\"#fff\" "
                        + $"stroke-width=\"3\" paint-order=\"stroke\">{label}</text>");
                }
            }
        }
    }
}
