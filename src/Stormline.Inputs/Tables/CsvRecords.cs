using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Stormline.Inputs;

/// <summary>The trimmed cells of one record, without the blank ones at its end.</summary>
/// <param name="UnclosedQuote">A quote opens here and swallows the lines after it.</param>
internal sealed record CsvRecord(int Line, string[] Cells, bool UnclosedQuote)
{
    public int Filled => Cells.Count(cell => cell.Length > 0);
}

/// <summary>Splits a file into records, by any separator that it may use.</summary>
internal sealed class CsvRecords
{
    private const string Declaration = "sep=";
    private readonly string text;

    public CsvRecords(InputFile file)
    {
        text = file.ReadText().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        var firstLine = text.Split('\n', 2)[0];
        var declared = firstLine.Trim('"', ' ');
        if (
            declared.Length > Declaration.Length
            && declared.StartsWith(Declaration, StringComparison.OrdinalIgnoreCase)
            && declared[Declaration.Length] is var separator and not ('"' or ' ')
        )
        {
            Separators = [separator];
            text = text[firstLine.Length..];
        }
    }

    public IReadOnlyList<char> Separators { get; } = [',', ';', '\t', '|'];

    public string LastLine => text[(text.AsSpan().TrimEnd().LastIndexOf('\n') + 1)..].TrimEnd();

    /// <summary>The records that hold anything.</summary>
    public IEnumerable<CsvRecord> Split(char separator)
    {
        var unclosedQuote = false;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            BadDataFound = bad => unclosedQuote |= bad.Field.Contains('\n'),
        };
        using var parser = new CsvParser(new StringReader(text + "\n"), configuration);
        for (var line = 1; parser.Read(); line += parser.RawRecord.AsSpan().Count('\n'))
        {
            unclosedQuote = false;
            var cells = Array.ConvertAll(parser.Record ?? [], cell => cell.Trim());
            var width = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
            if (width > 0)
            {
                yield return new CsvRecord(line, cells[..width], unclosedQuote);
            }
        }
    }
}
