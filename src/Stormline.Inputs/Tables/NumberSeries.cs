namespace Stormline.Inputs;

/// <summary>Reads a file's one column of numbers. Times, row numbers and notes may stand beside it.</summary>
internal static class NumberSeries
{
    // Fewer values may rise by one by chance.
    private const int SurelyNumberedRows = 12;

    public static IReadOnlyList<double> Read(InputFile file)
    {
        var records = new CsvRecords(file);
        var cells = records
            .Separators.Select(separator => ValueColumn(file, [.. records.Split(separator)], separator))
            .FirstOrDefault(column => column is not null)
            ?? WholeLines(records);
        if (cells.Count == 0)
        {
            throw new InputException(file.Place(1), "The file holds no numbers. It needs one on each line.");
        }

        var mark = NumberText.MarkOf(cells.Select(cell => cell.Text));
        var errors = new InputErrors();
        var numbers = new List<double>();
        foreach (var (line, text) in cells)
        {
            if (NumberText.Parse(text, mark, out var problem) is { } number)
            {
                numbers.Add(number);
            }
            else
            {
                errors.Add(file.Place(line), $"'{Excerpt.Of(text)}' {problem}. Each line needs one number.");
            }
        }

        errors.ThrowIfAny();
        return numbers;
    }

    // In a single column a comma is a decimal mark, or pads the row.
    private static List<(int Line, string Text)> WholeLines(CsvRecords records) =>
        [
            .. records
                .Split(records.Separators is [var declared] ? declared : ';')
                .Select(record => (record.Line, Text: string.Join(';', record.Cells).Trim(',', ' ', '\t', '"')))
                .Where(cell => cell.Text.Length > 0)
                .SkipWhile(cell => IsHeading(cell.Text)),
        ];

    /// <summary>Null when this separator does not part the file into columns.</summary>
    private static List<(int Line, string Text)>? ValueColumn(InputFile file, List<CsvRecord> records, char separator)
    {
        var rows = records.SkipWhile(record => !record.Cells.Any(NumberText.IsNumber)).ToList();
        var isNumbered = rows.Count >= SurelyNumberedRows && CountsRows(Column(0));
        if (
            rows.Count == 0
            || (!isNumbered && rows.Exists(row => row.Cells.Length == 1))
            || (separator == ',' && rows[0].Cells.Any(cell => cell.AsSpan().ContainsAny(';', '\t')))
        )
        {
            return null;
        }

        var columns = Enumerable
            .Range(0, isNumbered ? Math.Max(2, rows[0].Cells.Length) : rows[0].Cells.Length)
            .Select(Column)
            .Where(column => column.Exists(cell => NumberText.IsNumber(cell.Text)) && !CountsRows(column))
            .ToList();
        var headings = records.Count > rows.Count ? records[^(rows.Count + 1)].Filled : 0;
        return columns switch
        {
            [var only] => only,
            [] when isNumbered => throw new InputException(
                file.Place(rows[0].Line),
                "These numbers only count the rows. The column with the values is missing or empty."
            ),
            _ when separator == ',' && headings < 2 => null,
            _ => throw new InputException(
                file.Place(rows[0].Line),
                "There are several columns of numbers. Keep only the one with the values."
            ),
        };

        List<(int Line, string Text)> Column(int index) =>
            rows.ConvertAll(row => (row.Line, row.Cells.ElementAtOrDefault(index) ?? ""));
    }

    // A first value that is merely damaged, such as 0.5x, must not pass for a heading.
    private static bool IsHeading(string text) =>
        !NumberText.IsNumber(text)
        && text.Any(char.IsLetter)
        && text.ToUpperInvariant() is not ("NAN" or "NA" or "#N/A" or "INF")
        && !(text[0] is '-' or '.' or (>= '0' and <= '9') && text.Count(char.IsLetter) < 3);

    private static bool CountsRows(List<(int Line, string Text)> column) =>
        column is [var first, _, _, ..]
        && ValueOf(first.Text) is (0 or 1) and var start
        && column.Index().All(row => ValueOf(row.Item.Text) == start + row.Index);

    private static double? ValueOf(string text) => NumberText.Parse(text, DecimalMark.Point, out _);
}
