using Stormline.Inputs;
using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Preparedness.Review;

namespace Stormline.Reports.Preparedness;

/// <summary>Each crew's repairs in the worst storm, as bars along the hours.</summary>
internal static class CrewChart
{
    private const double Width = 960;
    private const double Left = 130;
    private const double Right = 20;
    private const double Row = 28;
    private const double LetterWidth = 7.5;
    private const int MostTicks = 12;

    public static Html Of(PreparednessResult result)
    {
        var crews = result.WorstStorm.Repairs.Where(repair => repair.Crew is not null)
            .GroupBy(repair => (repair.Region, repair.Crew))
            .OrderBy(crew => crew.Key.Region, StringComparer.Ordinal).ThenBy(crew => crew.Key.Crew).ToList();
        if (crews.Count == 0)
        {
            return Html.Empty;
        }

        var repairs = crews.SelectMany(crew => crew).ToList();
        var (first, last) = (repairs.Min(repair => repair.StartH ?? 0), repairs.Max(repair => repair.EndH ?? 0));
        var every = result.Request.StepHours * Math.Ceiling((last - first) / result.Request.StepHours / MostTicks);
        var bottom = crews.Count * Row;
        var ticks = Enumerable.Range(0, (int)((last - first) / every) + 1).Select(tick => first + (tick * every))
            .Select(hour => Html.Of(
            $"<path d=\"M{X(hour):0.#} 0V{bottom + 4}\" stroke=\"{Palette.Faint}\"/>"
            + $"<text x=\"{X(hour):0.#}\" y=\"{bottom + 18}\">{Words.Number(hour)}</text>"));
        var rows = crews.Select((crew, row) => Html.Of(
            $"<g transform=\"translate(0 {row * Row})\"><text x=\"{Left - 10}\" y=\"18\" text-anchor=\"end\">"
            + $"{Excerpt.Of(crew.Key.Region, 10)} {crew.Key.Crew ?? 0}</text>{crew.Select(Bar)}</g>"));
        return Blocks.Figure("Each crew's repairs", [], Html.Of(
            $"<svg class=\"drawing\" viewBox=\"0 0 {Width} {bottom + 44}\" role=\"img\" aria-label=\"Each crew's "
                + $"repairs\" font-size=\"13\" "
            + $"text-anchor=\"middle\" fill=\"{Palette.Ink}\">{ticks}{rows}"
            + $"<text x=\"{(Left + Width) / 2}\" y=\"{bottom + 38}\">Hours from the start of the storm</text></svg>"));

        double X(double hour) => Left + ((Width - Left - Right) * (hour - first) / (last - first));

        Html Bar(Repair repair)
        {
            var (from, to) = (X(repair.StartH ?? 0), X(repair.EndH ?? 0));
            var name = repair.Line.Length * LetterWidth <= to - from ? repair.Line : "";
            return Html.Of(
                $"<g><title>{repair.Line}: hour {Words.Number(repair.StartH ?? 0)} to "
                    + $"{Words.Number(repair.EndH ?? 0)}</title>"
                + $"<rect x=\"{from:0.#}\" y=\"3\" width=\"{to - from:0.#}\" height=\"{Row - 6}\" rx=\"3\" "
                + $"fill=\"{Palette.Blue}\" stroke=\"#fff\"/>"
                + $"<text x=\"{(from + to) / 2:0.#}\" y=\"18\" fill=\"#fff\">{name}</text></g>");
        }
    }
}
