namespace Stormline.Inputs;

/// <summary>Reads a file with one number on each line.</summary>
internal static class NumberSeries
{
    public static IReadOnlyList<double> Read(InputFile file)
    {
        var records = new CsvRecords(file);

        // In a single column a comma is a decimal mark, or pads the row.
        var cells = records.Split(records.Separators is [var declared] ? declared : ';')
            .Select(record => (record.Line, Text: string.Join(';', record.Cells).Trim(',', ' ', '\t', '"')))
            .Where(cell => cell.Text.Length > 0)
            .SkipWhile(cell => IsHeading(cell.Text))
            .ToList();
        if (cells.Count == 0)
        {
            throw new InputException(file.Place(1), "The file holds no numbers. It needs one on each line.");
        }

        if (cells.Count > 2 && CountsUp([.. cells.Select(cell => cell.Text)]))
        {
            throw new InputException(file.Place(cells[0].Line), "The first column numbers the rows. Keep only the column of values.");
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
                errors.Add(file.Place(line), $"'{Excerpt.Of(text)}' {problem}. The file needs one number on each line.");
            }
        }

        errors.ThrowIfAny();
        return numbers;
    }

    // A first value that is merely damaged, such as 0.5x, must not pass for a heading.
    private static bool IsHeading(string text) =>
        !NumberText.IsNumber(text) && text.Any(char.IsLetter) && text.ToUpperInvariant() is not ("NAN" or "NA" or "#N/A" or "INF")
        && !(text[0] is '-' or '.' or (>= '0' and <= '9') && text.Count(char.IsLetter) < 3);

    // Rows such as 1,80 and 2,75 are hours and values, though each would pass for a number with a decimal comma.
    private static bool CountsUp(string[] texts)
    {
        var firsts = Array.ConvertAll(texts, text => text.Split(',') is [var first, _] && int.TryParse(first, out var n) ? n : -1);
        return firsts[0] is 0 or 1 && firsts.Index().All(row => row.Item == firsts[0] + row.Index);
    }
}
