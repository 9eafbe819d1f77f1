using System.Globalization;

namespace Stormline.Studies.Networks;

/// <summary>The extremes that an AC power flow finds in a plan's operating states.</summary>
/// <param name="Unsolved">The states in which the power flow did not converge.</param>
/// <param name="HighestLoading">As a share of the line's rating.</param>
internal sealed record AcSummary(
    int States,
    int Unsolved,
    AcExtreme? LowestVoltagePu,
    AcExtreme? HighestVoltagePu,
    AcExtreme? HighestLoading
)
{
    public static AcSummary Merge(IReadOnlyList<AcSummary> parts) =>
        new(
            parts.Sum(part => part.States),
            parts.Sum(part => part.Unsolved),
            parts.Select(part => part.LowestVoltagePu).MinBy(extreme => extreme?.Value),
            parts.Select(part => part.HighestVoltagePu).MaxBy(extreme => extreme?.Value),
            parts.Select(part => part.HighestLoading).MaxBy(extreme => extreme?.Value)
        );
}

/// <param name="At">The bus or line.</param>
/// <param name="Scenario">Null for the undamaged feeder.</param>
internal sealed record AcExtreme(double Value, string At, string? Scenario, double? Hour);

/// <param name="Hidden">Only the values that break a limit, and by more than the undamaged feeder does.</param>
internal sealed record AcFindings(AcSummary All, AcSummary Hidden)
{
    public static AcFindings Merge(IReadOnlyList<AcFindings> parts) =>
        new(
            AcSummary.Merge([.. parts.Select(part => part.All)]),
            AcSummary.Merge([.. parts.Select(part => part.Hidden)])
        );

    public IEnumerable<string> Warnings()
    {
        foreach (var voltage in new[] { Hidden.LowestVoltagePu, Hidden.HighestVoltagePu }.OfType<AcExtreme>())
        {
            yield return Violation(voltage, $"{voltage.Value:0.000} p.u. at the bus '{voltage.At}'");
        }

        if (Hidden.HighestLoading is { } loading)
        {
            yield return Violation(loading, $"{100 * loading.Value:0}% of its rating on the line '{loading.At}'");
        }

        if (All.Unsolved > 0)
        {
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"The AC power flow did not converge in {All.Unsolved} of {All.States} operating states."
            );
        }
    }

    private static string Violation(AcExtreme extreme, FormattableString what) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"The linear model hid a violation: the AC power flow finds {what.ToString(CultureInfo.InvariantCulture)}, "
                + $"at hour {extreme.Hour} of scenario {extreme.Scenario}."
        );
}
