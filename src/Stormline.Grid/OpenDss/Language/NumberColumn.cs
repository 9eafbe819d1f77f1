using System.Globalization;
using Stormline.Inputs;

namespace Stormline.Grid.OpenDss;

/// <summary>Reads a column of a text file by its position, with the separator and decimal mark of any locale.</summary>
internal static class NumberColumn
{
    /// <param name="column">Counted from 0.</param>
    /// <param name="isSingle">Whether the script expects no other column.</param>
    public static double[] Read(InputFile file, int column, bool isSingle, bool hasHeader, Warnings warnings)
    {
        if (column == 0 && !hasHeader && PlainLines(file) is { } plain)
        {
            return plain;
        }

        var (separator, rows) = Rows(file);
        if (hasHeader && rows is [var first, ..] && (first.Line == 1 || !NumberText.IsNumber(Cell(first, column))))
        {
            rows.RemoveAt(0);
        }

        if (separator == ',' && SplitNumber(rows, isSingle) is { } split)
        {
            warnings.Add(
                file.Place(split.Line),
                "As in OpenDSS, a comma or a space starts a new column, even where it seems to be inside a number."
            );
        }

        var cells = rows.SelectMany(row => row.Cells);
        var mark = cells.Any(cell => cell.Contains(',')) ? NumberText.MarkOf(cells) : DecimalMark.Point;
        double Number(CsvRecord row) =>
            NumberText.Parse(Cell(row, column), mark, out var problem)
            ?? throw new InputException(
                file.Place(row.Line),
                $"'{Excerpt.Of(Cell(row, column))}' in column {column + 1} {problem}."
            );

        return [.. rows.Select(Number)];
    }

    // Models have thousands of year-long files with one number to a line, and this reads those four times as fast.
    private static double[]? PlainLines(InputFile file)
    {
        var values = new List<double>();
        foreach (var line in file.ReadText().AsSpan().TrimEnd().EnumerateLines())
        {
            if (!double.TryParse(line, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
            {
                return null;
            }

            values.Add(value);
        }

        return values.TrueForAll(double.IsFinite) ? [.. values] : null;
    }

    private static string Cell(CsvRecord row, int column) => column < row.Cells.Length ? row.Cells[column] : "";

    // Beside a semicolon or a tab, a comma is part of a number. With none of the three, spaces part the columns.
    private static (char Separator, List<CsvRecord> Rows) Rows(InputFile file)
    {
        var records = new CsvRecords(file);
        var last = records.LastLine;
        var separator =
            records.Separators is [var declared] ? declared
            : last.Contains(';') ? ';'
            : last.Contains('\t') && !last.Contains(",\t") && !last.Contains("\t,") ? '\t'
            : ',';
        var rows = records.Split(separator).ToList();
        return (separator, rows.ConvertAll(row => row.Cells is [var only] ? row with { Cells = Words(only) } : row));
    }

    private static string[] Words(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    // A comma inside a number gives its row a column too many.
    private static CsvRecord? SplitNumber(List<CsvRecord> rows, bool isSingle)
    {
        var width = isSingle ? 1 : rows.Select(row => row.Cells.Length).DefaultIfEmpty().Min();
        return rows.Find(row => row.Cells.Length > width && row.Cells.Zip(row.Cells.Skip(1), MayJoin).Contains(true));
    }

    private static bool MayJoin(string cell, string next) =>
        cell.TrimStart('-') is [_, ..] digits && digits.All(char.IsAsciiDigit) && next is [>= '0' and <= '9', ..];
}
