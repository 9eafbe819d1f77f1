using static System.FormattableString;

namespace Stormline.Studies.Restoration.History;

/// <summary>Turns a column's readings into shares of a unit's rating.</summary>
/// <param name="Rating">The reading that means full output.</param>
internal sealed record ColumnScale(double Rating)
{
    private const double Overshoot = 1.2;
    private const double Undershoot = 3;

    /// <summary>Only the training days count. A scale that looks wrong gets a warning.</summary>
    public static ColumnScale Of(
        RenewableOptions unit,
        Series series,
        DateTime firstUnseen,
        HistoryOptions options,
        List<string> warnings
    )
    {
        var greatest = series.MaximumBefore(firstUnseen);
        var rating = unit.ColumnRating ?? options.ColumnRating ?? greatest;
        var column = $"The column '{unit.Column}'";
        if (greatest <= 0)
        {
            warnings.Add($"{column} is never above zero in the training days, so no plan counts on '{unit.Name}'.");
        }
        else if (series.OnlyRises)
        {
            warnings.Add(
                $"{column} never falls, so it may be a meter's running total, and the forecast of '{unit.Name}' wrong. "
                    + "Give the output in each interval."
            );
        }
        else if (greatest > Overshoot * rating)
        {
            warnings.Add(
                Invariant($"{column} reaches {greatest:0.###}, and is cut off at its columnRating of {rating:0.###}.")
            );
        }
        else if (series.UsualPeakBefore(firstUnseen) is var usual && rating > Undershoot * usual)
        {
            warnings.Add(
                Invariant($"{column} seldom passes {usual:0.###}, yet full output is taken as {rating:0.###}, ")
                    + $"so '{unit.Name}' gives little. "
                    + "Look for a wrong reading, or set columnRating in the column's unit."
            );
        }

        return new ColumnScale(rating);
    }

    public double ShareOf(double reading) => Rating > 0 ? Math.Clamp(reading / Rating, 0, 1) : 0;
}
