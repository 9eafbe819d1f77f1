namespace Stormline.Inputs;

/// <summary>One row of a table. A value that cannot be read is an error that names its file, line and column.</summary>
internal sealed class TableRow(Table table, InputFile file, CsvRecord record)
{
    private static readonly HashSet<string> NoValue = new(
        ["", "NA", "N/A", "#N/A", "null"],
        StringComparer.OrdinalIgnoreCase
    );

    public string Place => file.Place(record.Line);

    internal CsvRecord Record => record;

    /// <summary>The trimmed text, which is empty when the cell is blank or the column absent.</summary>
    public string Text(string column)
    {
        var text = table.IndexOf(column) is { } index ? CsvText.Unguard(Cell(index)) : "";
        return TextDecoding.IsGarbled(file, text)
            ? throw new InputException(
                Place,
                $"The text in the column '{column}' is in an unknown encoding. Save the file as UTF-8."
            )
            : text;
    }

    /// <summary>Whether the column is absent, or the cell empty or marked as having no value.</summary>
    public bool IsBlank(string column) => table.IndexOf(column) is not { } index || NoValue.Contains(Cell(index));

    /// <summary>A blank cell is no.</summary>
    public bool IsYes(string column) =>
        NumberText.AsName(Text(column)).ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "Y" or "X" or "1" => true,
            "FALSE" or "NO" or "N" or "0" or "" => false,
            _ => throw Fault(column, "must be yes or no"),
        };

    public double Number(string column) => OptionalNumber(column) ?? throw Fault(column, "needs a number");

    /// <summary>A finite number, or null when the cell is blank or the column absent.</summary>
    public double? OptionalNumber(string column)
    {
        if (table.IndexOf(column) is not { } index || NoValue.Contains(Cell(index)))
        {
            return null;
        }

        return NumberText.Parse(CsvText.Unguard(Cell(index)), table.DecimalMarkOf(index), out var problem)
            ?? throw Fault(column, problem);
    }

    /// <summary>The time as written. Its offset is zero when the file gives none.</summary>
    public DateTimeOffset Time(string column)
    {
        var order = table.IndexOf(column) is { } index ? table.DateOrderOf(index) : DateOrder.Unknown;
        return TimeText.Parse(NumberText.AsName(Text(column)), order, out var problem) ?? throw Fault(column, problem);
    }

    internal string Cell(int index) => index < record.Cells.Length ? record.Cells[index] : "";

    private InputException Fault(string column, string problem) =>
        new(
            Place,
            Text(column) is { Length: > 0 } text
                ? $"'{Excerpt.Of(text)}' in the column '{column}' {problem}."
                : $"The column '{column}' is blank, and needs a value."
        );
}
