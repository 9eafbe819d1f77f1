using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;
using Stormline.Reports.Charts;
using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;
using Stormline.Uncertainty.Forecasts;

namespace Stormline.Reports.Preparedness;

/// <summary>The storm's track and the scenarios' around the feeder, beside a table of its numbered positions.</summary>
internal sealed class TrackChart(TrackOutline track, Fix feeder)
{
    private const double LeastReachKm = 300;
    private const int MostNumbered = 12;

    // These leave a square to draw in, so that a kilometre is as long both ways.
    private const double Height = 442;
    private static readonly OxyThickness Margins = new(60, 0, 0, 42);

    public static Html Of(PreparednessResult result)
    {
        var site = result.Request.Scenarios.Site;
        return result.Track is { } track
            ? new TrackChart(track, new Fix(0, site.Latitude, site.Longitude ?? 0, 0)).ToHtml()
            : Html.Empty;
    }

    private Html ToHtml()
    {
        var reachKm = LeastReachKm * Math.Ceiling((1.2 * track.Fixes.Min(DistanceKm) / LeastReachKm) + 0.01);
        var numbered = Numbered(reachKm);
        var table = ReportTable
            .Of(numbered.Index())
            .Number("Point", row => row.Index + 1)
            .Text("Time, UTC", row => TimeOf(row.Item))
            .Number("Wind, kt", row => row.Item.WindKt)
            .Number("Distance, km", row => Math.Round(DistanceKm(row.Item)));
        return Blocks.SideBySide([
            Chart(numbered, reachKm),
            Blocks.Figure("Where and when it is expected", [], table.ToHtml()),
        ]);
    }

    private Html Chart(List<Fix> numbered, double reachKm)
    {
        var east = new Scale("km east of the feeder")
        {
            Minimum = -reachKm,
            Maximum = reachKm,
            Step = reachKm / 3,
        };
        var model = Plot.NewModel(east, east with { Title = "km north of the feeder" });
        model.PlotMargins = Margins;
        model.Axes[0].MajorGridlineStyle = LineStyle.Solid;
        foreach (var fixes in track.Sampled)
        {
            model.Series.Add(Path(fixes, Palette.Sky, 1));
        }

        model.Series.Add(Path(track.Fixes, Palette.Red, 3));
        model.Annotations.Add(
            new PointAnnotation
            {
                Shape = MarkerType.Diamond,
                Size = 11,
                Fill = OxyColor.Parse(Palette.Ink),
            }
        );
        foreach (var (index, fix) in numbered.Index())
        {
            model.Annotations.Add(Point(fix, index + 1));
        }

        var title = $"The track of {track.Name}";
        Html[] legend =
        [
            Legend.Line("As given", Palette.Red, 3),
            Legend.Line("Scenarios", Palette.Sky, 1),
            Legend.Entry("Feeder", new Symbol(Shape.Diamond, Palette.Ink, 7).Draw()),
        ];
        return Blocks.Figure(title, legend, Plot.ToSvg(model, title, half: true, Height));
    }

    // Where a storm stalls its fixes crowd together, and only the first is numbered.
    private List<Fix> Numbered(double reachKm)
    {
        var chosen = new List<Fix>();
        foreach (var fix in track.Fixes.Where(fix => Math.Max(Math.Abs(Km(fix).X), Math.Abs(Km(fix).Y)) < reachKm))
        {
            if (chosen.TrueForAll(other => (Km(other) - Km(fix)).Length > reachKm / 10))
            {
                chosen.Add(fix);
            }
        }

        return [.. chosen.OrderBy(DistanceKm).Take(MostNumbered).OrderBy(fix => fix.Hour)];
    }

    private LineSeries Path(IEnumerable<Fix> fixes, string colour, double thickness) =>
        new()
        {
            ItemsSource = fixes.Select(Km).Select(at => new DataPoint(at.X, at.Y)).ToList(),
            Color = OxyColor.Parse(colour),
            StrokeThickness = thickness,
        };

    private PointAnnotation Point(Fix fix, int number) =>
        new()
        {
            X = Km(fix).X,
            Y = Km(fix).Y,
            Fill = OxyColor.Parse(Palette.Red),
            Size = 9,
            Text = Words.Number(number),
            TextColor = OxyColors.White,
            TextMargin = -9,
            TextVerticalAlignment = VerticalAlignment.Middle,
        };

    private DataVector Km(Fix fix)
    {
        var (east, north) = feeder.Place().WayTo(fix.Place());
        return new DataVector(east, north);
    }

    private double DistanceKm(Fix fix) => Km(fix).Length;

    private string TimeOf(Fix fix) =>
        track.Start.AddHours(fix.Hour).UtcDateTime.ToString("d MMM HH:mm", CultureInfo.InvariantCulture);
}
