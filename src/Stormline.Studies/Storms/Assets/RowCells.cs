using Stormline.Inputs;

namespace Stormline.Studies.Storms.Assets;

/// <summary>A row whose cells may all be blank. Each faulty cell adds an error, and is then taken as blank.</summary>
internal sealed class RowCells(TableRow row, InputErrors errors)
{
    public string Place => row.Place;

    public string? Text(string column) => row.IsBlank(column) ? null : errors.Try(() => row.Text(column));

    public bool IsYes(string column) => !row.IsBlank(column) && errors.Try<object>(() => row.IsYes(column)) is true;

    /// <summary>From 0 to the most.</summary>
    public double? Amount(string column, double most)
    {
        var value = row.IsBlank(column) ? null : errors.Try<object>(() => row.Number(column)) as double?;
        if (value < 0 || value > most)
        {
            errors.Add(
                Place,
                FormattableString.Invariant($"The column '{column}' has {value}, and must be from 0 to {most}.")
            );
            return null;
        }

        return value;
    }

    public int? Count(string column, int most)
    {
        var value = Amount(column, most);
        if (value % 1 > 0)
        {
            errors.Add(Place, $"The column '{column}' needs a whole number.");
        }

        return (int?)value;
    }

    /// <summary>One of the choices, which may be written in any letter case and with any joining marks.</summary>
    public string? Choice(string column, params string[] choices)
    {
        var text = Text(column);
        var choice = text is null ? null : Array.Find(choices, choice => Header.Key(choice) == Header.Key(text));
        if (text is not null && choice is null)
        {
            errors.Add(
                Place,
                $"'{Excerpt.Of(text)}' in the column '{column}' must be one of: {string.Join(", ", choices)}."
            );
        }

        return choice;
    }
}
