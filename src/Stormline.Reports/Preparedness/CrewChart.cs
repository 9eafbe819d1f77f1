using Stormline.Inputs;
using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Preparedness;

namespace Stormline.Reports.Preparedness;

/// <summary>Each crew's repairs in the worst storm, as bars along the hours.</summary>
internal static class CrewChart
{
    private const int LongestRegion = 16;

    public static Html Of(PreparednessResult result)
    {
        var crews = result
            .WorstStorm.Repairs.Where(repair => repair.Crew is not null)
            .GroupBy(repair => (repair.Region, Number: repair.Crew ?? 0))
            .OrderBy(crew => crew.Key.Region, StringComparer.Ordinal)
            .ThenBy(crew => crew.Key.Number)
            .ToList();
        var repairs = crews
            .SelectMany(
                (crew, row) => crew.Select(repair => new Spell(row, repair.StartH ?? 0, repair.EndH ?? 0, repair.Line))
            )
            .ToList();
        if (repairs.Count == 0)
        {
            return Html.Empty;
        }

        var hours = Scale.StormHours with
        {
            Minimum = repairs.Min(repair => repair.From),
            Maximum = repairs.Max(repair => repair.To),
        };
        var names = crews.ConvertAll(crew =>
            result.Plan.Crews.Count == 1
                ? $"Crew {crew.Key.Number}"
                : $"{Excerpt.Of(crew.Key.Region, LongestRegion)}, crew {crew.Key.Number}"
        );
        return new ScheduleChart("The lines that each crew repairs", hours, names)
            .Bars("Repair", Palette.Blue, repairs)
            .ToHtml();
    }
}
