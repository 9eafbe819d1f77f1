using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Impact;
using Stormline.Studies.Impact.Records;
using Stormline.Studies.Running;

namespace Stormline.Reports.Impact;

/// <summary>The page and tables of past storms, as predicted and as observed.</summary>
internal static class ReplayReport
{
    public static IReadOnlyList<OutputFile> Render(ImpactResult result, IReadOnlyList<PlaceImpact> places)
    {
        var page = new ReportPage(result, result.Request.Name ?? "Past storms, replayed", Verdict(result))
            .KeyFigures(result.Agreement is { } agreement ? Figures(agreement) : [])
            .Section("Predicted against observed", Blocks.SideBySide(Scatters(places)))
            .Section("By storm", Storms(result.Agreement).ToHtml());
        List<OutputFile> tables = [Places(places).ToCsv("places.csv"), Storms(result.Agreement).ToCsv("agreement.csv")];
        if (result.Calibration is { } calibration)
        {
            page.Section(
                    "Fitted values",
                    Blocks.Paragraph("calibrated.json holds them as fields to put in any request."),
                    Values(calibration).ToHtml()
                )
                .Section("Each storm, with the values that fit the others", Storms(calibration.LeftOut).ToHtml());
            tables.AddRange(Values(calibration).ToCsv("fits.csv"), Storms(calibration.LeftOut).ToCsv("left-out.csv"));
        }

        return [page.Section("Places", Places(places).ToHtml()).ToFile(), .. tables];
    }

    private static Decision Verdict(ImpactResult result)
    {
        if (result.Agreement is not { } all)
        {
            return new Decision("No place with customers was replayed.");
        }

        var (before, leftOut) = (result.Calibration?.Before, result.Calibration?.LeftOut);
        return new Decision(
            $"The {(result.Calibration is null ? "" : "fitted ")}model misses the share out at the peak by "
                + $"{Points(all)} on average, over {Words.Count(all.Places, "place")}."
        )
        {
            Benefit = before is null ? "" : $"With the request's own values it misses by {Points(before)}.",
            Certainty =
                leftOut is not null
                    ? $"On a storm that it was not fitted to, it misses by {Points(leftOut)}, and its band holds "
                        + $"{Words.Percent(leftOut.BandCoverage)} of the places. Expect that of the next storm."
                : before is not null ? "With one storm, nothing shows how the fit does on another."
                : "",
            Caution = "Each place is taken as copies of this feeder, under the wind at one point.",
        };
    }

    private static string Points(Agreement agreement) =>
        $"{Words.Number(100 * agreement.MeanAbsoluteError)} percentage points";

    private static KeyFigure[] Figures(Agreement all) =>
        [
            new("Mean absolute error", Words.Number(all.MeanAbsoluteError), "of the share out at the peak"),
            new("Places in their band", Words.Percent(all.BandCoverage), "80% is right"),
            new("Customers out", Words.Number(all.PredictedOut), $"{Words.Number(all.ObservedOut)} observed"),
            new(
                "Median hours to a tenth",
                Words.OrMissing(all.PredictedHoursToTenth, Words.Number),
                $"{Words.OrMissing(all.ObservedHoursToTenth, Words.Number)} observed"
            ),
        ];

    private static IEnumerable<Html> Scatters(IReadOnlyList<PlaceImpact> places)
    {
        yield return Scatter(
            "Share out at the peak",
            Scale.Share,
            place => (place.Observed.PeakOutShare, place.PeakOutShare?.Mean)
        );
        yield return Scatter(
            "Hours from the peak to a tenth of it",
            title => new Scale(title),
            place => (place.Observed.HoursToTenth, place.HoursToTenth?.Mean)
        );

        Html Scatter(string title, Func<string, Scale> scale, Func<PlaceImpact, (double? X, double? Y)> pair)
        {
            var storms = places
                .Select(place => (place.Storm, Pair: pair(place)))
                .Where(dot => dot.Pair is (not null, not null))
                .ToLookup(dot => dot.Storm, dot => (X: dot.Pair.X ?? 0, Y: dot.Pair.Y ?? 0));
            var most = storms.SelectMany(dots => dots).Select(dot => Math.Max(dot.X, dot.Y)).Append(1).Max();
            var chart = new Chart(title, scale("Observed"), scale("Predicted mean"));
            chart.Line("Equal", [(0, 0), (most, most)], Palette.Faint);
            foreach (var (index, dots) in storms.Index())
            {
                chart.Dots(dots.Key, dots, Palette.At(index));
            }

            return storms.Count == 0 ? Html.Empty : chart.ToHtml(half: true);
        }
    }

    private static ReportTable<Agreement> Storms(Agreement? all) =>
        ReportTable
            .Of(all?.Storms.Append(all) ?? [])
            .Text("Storm", row => row.Storm ?? "All", "storm")
            .Number("Places", row => row.Places, "places")
            .Number("Mean absolute error", row => row.MeanAbsoluteError, "mean_absolute_error")
            .Number("In their band", row => row.BandCoverage, "band_coverage", Words.Percent)
            .Number("Out, observed", row => row.ObservedOut, "observed_out")
            .Number("Predicted", row => row.PredictedOut, "predicted_out")
            .Number("Median hours, observed", row => row.ObservedHoursToTenth, "observed_hours_to_tenth")
            .Number("Predicted", row => row.PredictedHoursToTenth, "predicted_hours_to_tenth");

    private static ReportTable<(string Name, FittedValues Values)> Values(Calibration fit) =>
        ReportTable
            .Of<(string Name, FittedValues Values)>([
                ("The request's", fit.Given),
                ("Fitted to all storms", fit.Fitted),
                .. fit.Without.Select(storm => ($"Without {storm.Key}", storm.Value)),
            ])
            .Text("Values", row => row.Name, "values")
            .Number("Trees' median gust, mph", row => row.Values.MedianMph, "median_mph")
            .Number("Spread of severity", row => row.Values.SeveritySpread, "severity_spread")
            .Number("Crews for 1,000 customers", row => row.Values.PerThousandCustomers, "per_thousand_customers");

    private static ReportTable<PlaceImpact> Places(IReadOnlyList<PlaceImpact> places) =>
        ReportTable
            .Of(places)
            .Text("Storm", place => place.Storm, "storm")
            .Text("Place", place => place.Place, "place")
            .Number("Customers", place => place.Observed.Customers, "customers")
            .Number("Gust, mph", place => place.PeakGustMph, "peak_gust_mph")
            .Number("Out, observed", place => place.Observed.PeakOutShare, "observed_share", Words.Percent)
            .Number("Predicted", place => place.PeakOutShare?.Mean, "predicted_share", Words.Percent)
            .Number("From", place => place.PeakOutShare?.P10, "predicted_share_p10", Words.Percent)
            .Number("To", place => place.PeakOutShare?.P90, "predicted_share_p90", Words.Percent)
            .Number("Hours to a tenth, observed", place => place.Observed.HoursToTenth, "observed_hours_to_tenth")
            .Number("Predicted", place => place.HoursToTenth?.Mean, "predicted_hours_to_tenth");
}
