using System.Globalization;
using System.Text.RegularExpressions;
using Stormline.Reports.Charts;
using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Reports.Tests.Maps;
using Stormline.Studies.Results;

namespace Stormline.Reports.Tests.Pages;

public sealed partial class ReportPageTests
{
    private const string Markup = "\"><script>alert(1)</script>";

    private static string PageWith(string text)
    {
        (double, double)[] points = [(0, 0.5), (1.5, 12_345.6), (3, 2e4)];
        var feeder = Outlines.Of([(text, 0.5, 0), ("b", 10.25, 3)], [(text, "b")]);
        var result = new Result
        {
            Kind = "test",
            Id = text,
            Objective = 1,
            Warnings = [text],
        };
        var scale = new Scale(text);
        Html[] blocks =
        [
            ReportTable.Of([text]).Text(text, row => row).Number("n", _ => 1.5).ToHtml(),
            new Chart(text, scale, scale)
                .Line(text, points)
                .Steps(text, points)
                .Dots(text, points, Palette.Ink)
                .Mark(text, 1, Palette.Ink)
                .ToHtml(),
            new ScheduleChart(text, scale with { Minimum = 0, Maximum = 1 }, [text])
                .Bars(text, Palette.Blue, [new(0, 0, 1, text)])
                .ToHtml(),
            new BarChart(text, text, [text, "b"], scale).Bars(text, [1.5, 2]).Bars(text, [3, 0]).ToHtml(),
            Proof.Convergence([new(0.5, 10.5, null), new(1.5, 8, 4), new(3, 7, 6.5)], scale),
            new FeederMap(new MapLayout(feeder))
                .Lines(text, new Stroke(Palette.Blue), feeder.Branches, text)
                .Marks(text, new Symbol(Shape.Cross, Palette.Red), [new(text, text) { Label = text }])
                .ToHtml(text),
        ];
        var decision = new Decision(text)
        {
            Cost = text,
            Benefit = text,
            Certainty = text,
            Caution = text,
        };
        return new ReportPage(result, text, decision)
            .KeyFigures(new KeyFigure(text, Words.Money(1234.5), text))
            .Section(text, blocks)
            .ToFile()
            .Text;
    }

    [Theory]
    [InlineData(Markup)]
    [InlineData("\u0001\uffff 変電所 🌀 x_{1" + Markup)]
    public void AUsersTextStaysTextEverywhere(string text)
    {
        var page = PageWith(text);

        Assert.DoesNotContain("<script", page, StringComparison.Ordinal);
        Assert.DoesNotContain("\"\">", page.Replace("=\"\">", "", StringComparison.Ordinal), StringComparison.Ordinal);
        Assert.Contains("&quot;&gt;&lt;script&gt;alert(1)", page, StringComparison.Ordinal);
    }

    [Fact]
    public void ThePageNamesNoOtherHost() => Assert.DoesNotContain("//", PageWith("name"), StringComparison.Ordinal);

    [Fact]
    public void ChartsDoNotShareClipPaths()
    {
        var ids = Ids().Matches(PageWith("name")).Select(match => match.Value).ToList();

        Assert.True(ids.Count > 4);
        Assert.Distinct(ids);
    }

    [Fact]
    public void AFarOffFirstPlanDoesNotFlattenTheConvergenceChart()
    {
        var chart = Proof.Convergence([new(1, 35_000, -900), new(2, -260, -280)], new Scale("Objective")).ToString();

        Assert.Contains(">-400<", chart, StringComparison.Ordinal);
        Assert.DoesNotContain("k<", chart, StringComparison.Ordinal);
    }

    [Fact]
    public void ASmallStepStaysAStep()
    {
        var chart = new Chart("", new Scale(""), Scale.Share(""))
            .Steps("", [(0, 0.5), (1, 0.501), (2, 0.502)])
            .ToHtml();

        var points = Regex.Match(chart.ToString(), "<polyline points=\"([^\"]+)\"[^>]+rgb.0,114,178").Groups[1].Value;
        Assert.Equal(5, points.Split(' ').Length);
    }

    [Fact]
    public void ALongLabelHasRoomBesideItsAxis()
    {
        // A digit of Helvetica is 0.556 em wide.
        var label = new string('0', 30);
        var chart = new ScheduleChart("", new Scale("") { Minimum = 0, Maximum = 1 }, [label]).ToHtml().ToString();

        var right = Regex.Match(chart, $@"translate\(([\d.]+),[^>]+>{label}<").Groups[1].Value;
        Assert.InRange(double.Parse(right, CultureInfo.InvariantCulture), 30 * 0.556 * 13, 250);
    }

    [Fact]
    public void TheLocaleChangesNothing()
    {
        var expected = PageWith("name");
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (
            comma.NumberFormat.NumberDecimalSeparator,
            comma.NumberFormat.NumberGroupSeparator,
            comma.NumberFormat.NegativeSign
        ) = (",", ".", "−");
        CultureInfo.CurrentCulture = comma;

        Assert.Equal(expected, PageWith("name"));
    }

    [Fact]
    public void ACsvTableKeepsNumbersPlainAndFormulasAsText() =>
        Assert.Equal(
            "line,cost\n'=1+1,1234.5\n",
            ReportTable
                .Of(["=1+1"])
                .Text("Line", row => row, "line")
                .Number("Cost", _ => 1234.5, "cost", Words.Money)
                .ToCsv("t.csv")
                .Text
        );

    [Theory]
    [InlineData(0, "0%")]
    [InlineData(0.00001, "under 0.01%")]
    [InlineData(0.0042, "0.42%")]
    [InlineData(0.256, "25.6%")]
    [InlineData(0.9997, "99.97%")]
    [InlineData(1, "100%")]
    public void AShareIsNeverRoundedToNoneOrAll(double share, string expected) =>
        Assert.Equal(expected, Words.Percent(share));

    [GeneratedRegex(" id=\"[^\"]+\"")]
    private static partial Regex Ids();

    private sealed record Result : StudyResult;
}
