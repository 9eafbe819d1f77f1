using Stormline.Studies.Networks;

namespace Stormline.Reports.Pages;

/// <summary>What an AC power flow found in a plan's operating states, against the limits.</summary>
/// <param name="summary">Null when there was no check.</param>
internal sealed class AcCheck(AcSummary? summary, VoltageOptions limits)
{
    /// <summary>Empty when every state was solved and is within the limits.</summary>
    public string Alarm =>
        Words.Sentences(
            Findings().Where(found => found.IsOutside).Select(Told).ToList() is { Count: > 0 } outside
                ? $"An AC power flow finds {Words.List(outside)}, outside the limits."
                : "",
            summary is { Unsolved: > 0 }
                ? $"The AC power flow did not converge in {Words.Count(summary.Unsolved, "state")}."
                : ""
        );

    /// <param name="model">The flow that the plan was made with.</param>
    public Html ToHtml(string model)
    {
        var table = ReportTable
            .Of(Findings())
            .Text("Extreme", found => found.Name)
            .Text("Value", found => found.Value)
            .Text("Limit", found => found.Limit + (found.IsOutside ? ", broken" : ""))
            .Text("Where", found => Words.Capitalized(found.Place))
            .Text("When", found =>
                found.Extreme is { Scenario: { } storm, Hour: { } hour }
                    ? $"Scenario {storm}, hour {Words.Number(hour)}"
                    : "With no damage"
            );
        return summary is null
            ? Html.Empty
            : Html.Of(
                $"<p>The plan was made with {model}. A three-phase AC power flow then checked "
                    + $"{Words.Count(summary.States, "operating state")}.</p>{table.ToHtml()}"
            );
    }

    private static string Told(Finding found) =>
        $"{found.Value} at {found.Place}" + (found.Extreme.Scenario is null ? " (with no damage)" : "");

    // Values are judged as they are shown, so that 1.050 is never said to break a limit of 1.050.
    private IEnumerable<Finding> Findings()
    {
        if (summary?.LowestVoltagePu is { } low)
        {
            yield return Voltage("Lowest voltage", low, limits.MinPu, Math.Round(low.Value, 3) < limits.MinPu);
        }

        if (summary?.HighestVoltagePu is { } high)
        {
            yield return Voltage("Highest voltage", high, limits.MaxPu, Math.Round(high.Value, 3) > limits.MaxPu);
        }

        if (summary?.HighestLoading is { } load)
        {
            var value = $"{Words.Percent(load.Value)} of the rating";
            yield return new("Highest loading", load, value, "100%", $"line {load.At}", Math.Round(load.Value, 3) > 1);
        }
    }

    private static Finding Voltage(string name, AcExtreme found, double limitPu, bool isOutside) =>
        new(name, found, Words.PerUnit(found.Value), Words.PerUnit(limitPu), $"bus {found.At}", isOutside);

    private sealed record Finding(
        string Name,
        AcExtreme Extreme,
        string Value,
        string Limit,
        string Place,
        bool IsOutside
    );
}
