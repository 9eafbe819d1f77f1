using Stormline.Reports.Charts;
using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Impact;
using Stormline.Studies.Networks;
using Stormline.Studies.Running;

namespace Stormline.Reports.Impact;

/// <summary>The page and tables of what storms do to a feeder.</summary>
internal static class ImpactReport
{
    private const int LinesShown = 15;

    // Each class of line by its chance of failing, as a share of the likeliest line's.
    private static readonly (double From, double To, Stroke Stroke)[] Classes =
    [
        (0, 0.125, new(Palette.Sky, 1.6)),
        (0.125, 0.25, new(Palette.Blue, 2.2)),
        (0.25, 0.5, new(Palette.Orange, 3)),
        (0.5, 1, new(Palette.Red, 4)),
    ];

    public static IReadOnlyList<OutputFile> Render(ImpactResult result)
    {
        if (result.Places is { } places)
        {
            return ReplayReport.Render(result, places);
        }

        var costliest = result.Lines.OrderByDescending(line => line.Chance * line.CustomersBeyond).Take(LinesShown);
        var page = new ReportPage(result, result.Request.Name ?? "Storm impact", Outlook(result))
            .KeyFigures(
                Figure("Out at the peak", result.PeakOutShare, Words.Percent),
                Figure("Hours to restore nine in ten", result.HoursToTenth, Words.Number),
                Figure("Poles down", result.PolesDown, Words.Number),
                Figure("Spans down", result.SpansDown, Words.Number),
                Figure("Crew-hours", result.CrewHours, Words.Number)
            )
            .Section("Customers out", Timeline(result), Blocks.SideBySide(Chances(result)))
            .Section("Likely damage", result.Feeder is { } feeder ? Map(feeder, result.Lines) : Html.Empty)
            .Section("The lines that put the most customers at risk", ImpactTables.Lines(costliest).ToHtml())
            .Section("All figures", ImpactTables.Summary(result).ToHtml());
        return
        [
            page.ToFile(),
            ImpactTables.Summary(result).ToCsv("summary.csv"),
            ImpactTables.Timeline(result).ToCsv("customers-out.csv"),
            ImpactTables.Storms(result).ToCsv("storms.csv"),
            ImpactTables.Lines(result.Lines).ToCsv("lines.csv"),
        ];
    }

    private static Decision Outlook(ImpactResult result)
    {
        var (peak, hours) = (result.PeakOutShare, result.HoursToTenth);
        var hoursOut = result.CustomerMinutes.Mean / result.Customers / 60;
        var headline =
            peak.Mean == 0
                ? "No customer loses supply in these storms."
                : $"Expect {Words.Number(peak.Mean * result.Customers)} of {Words.Number(result.Customers)} customers "
                    + $"out at the peak, and nine in ten of them back {Words.Number(hours.Mean)} hours later.";
        return new Decision(headline)
        {
            Cost =
                $"A storm costs the average customer {Words.Number(hoursOut)} hours without supply, "
                + $"and the crews {Words.Number(result.CrewHours.Mean)} hours of work.",
            Certainty =
                $"These are means of {Words.Count(result.StormCount, "storm")}. In four of five, the peak is "
                + $"{Band(peak, Words.Percent)} of the customers, and the time {Band(hours, Words.Number)} hours.",
            Caution =
                "Flooding and the loss of the substation's supply are left out. Ties are taken to carry any load, "
                + "and generators to have fuel.",
        };
    }

    private static string Band(Spread spread, Func<double, string> show) => $"{show(spread.P10)} to {show(spread.P90)}";

    private static KeyFigure Figure(string label, Spread spread, Func<double, string> show) =>
        new(label, show(spread.Mean), $"{Band(spread, show)} in four storms of five");

    // The last customers of the worst storm would squeeze all else into a corner.
    private static Html Timeline(ImpactResult result)
    {
        var least = 0.01 * result.Timeline.Select(hour => hour.OutShare.Mean).DefaultIfEmpty().Max();
        var tail = result.Timeline.Reverse().TakeWhile(hour => hour.OutShare.P90 == 0 && hour.OutShare.Mean < least);
        var shown = result.Timeline.SkipLast(tail.Count() - 1).ToList();
        return least == 0
            ? Html.Empty
            : new Chart("Customers without supply", Scale.StormHours, new Scale("Customers out") { Minimum = 0 })
                .Band("Four storms of five", Points(share => share.P10), Points(share => share.P90), Palette.PaleSky)
                .Steps("Mean", Points(share => share.Mean))
                .ToHtml();

        IEnumerable<(double, double)> Points(Func<Spread, double> of) =>
            shown.Select(hour => (hour.Hour, of(hour.OutShare) * result.Customers));
    }

    private static IEnumerable<Html> Chances(ImpactResult result)
    {
        yield return Of("The chance of no higher a peak", Scale.Share("Share out"), storm => storm.PeakOutShare);
        yield return Of(
            "The chance that nine in ten are back",
            new Scale("Hours from the peak"),
            storm => storm.HoursToTenth
        );

        Html Of(string title, Scale scale, Func<StormImpact, double> value)
        {
            var outcomes = result
                .Storms.GroupBy(storm => Math.Round(value(storm), 2))
                .Select(same => (same.Key, same.Sum(storm => storm.Probability)));
            return new Chart(title, scale, Scale.Share("Probability"))
                .Steps("Storms", Curves.Cumulative(outcomes))
                .ToHtml(half: true);
        }
    }

    private static Html Map(FeederOutline feeder, IReadOnlyList<LineRisk> lines)
    {
        var byName = feeder.LinesByName();
        var highest = lines.Select(line => line.Chance).DefaultIfEmpty().Max();
        var map = new FeederMap(new MapLayout(feeder))
            .Lines("Never fails", new Stroke(Palette.Faint, 1.2), feeder.NormallyClosed())
            .OpenTies();
        foreach (var (from, to, stroke) in Classes)
        {
            var members = lines.Where(line => line.Chance > from * highest && line.Chance <= to * highest);
            map.Lines($"Up to {Words.Percent(to * highest)}", stroke, members.SelectMany(line => byName[line.Line]));
        }

        return map.Buses().Substation().ToHtml("Each line's chance of failing in a storm");
    }
}
