namespace Stormline.Inputs;

/// <summary>The row that names a table's columns.</summary>
internal sealed record Header(char Separator, CsvRecord Record)
{
    private const int RowsSearched = 50;
    private const int ShortestAbbreviation = 4;

    /// <summary>What is left of a column's name without letter case, spaces and joining marks.</summary>
    public static string Key(string column) =>
        string.Concat(column.Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '-' or '#'))).ToUpperInvariant();

    /// <summary>The early row that names the most known columns. Whatever stands above it is a title.</summary>
    public static Header? Find(CsvRecords records, IEnumerable<string> known)
    {
        var keys = known.Select(Key).ToHashSet();
        return records
            .Separators.SelectMany(separator =>
                records.Split(separator).Take(RowsSearched).Select(row => new Header(separator, row))
            )
            .OrderByDescending(header => header.Record.Cells.Select(Key).Distinct().Count(keys.Contains))
            .ThenByDescending(header => header.Record.Cells.Count(cell => cell.Length > 0 && char.IsLetter(cell[0])))
            .ThenBy(header => header.Record.Line)
            .FirstOrDefault();
    }

    /// <summary>
    /// Whether a column was probably meant as another: a slip of the keys, a short form or an added unit.
    /// </summary>
    public static bool IsNearMiss(string written, string known)
    {
        var (shorter, longer) = written.Length < known.Length ? (Key(written), Key(known)) : (Key(known), Key(written));
        return shorter.Length < ShortestAbbreviation
            ? longer == shorter + "S" || longer.StartsWith(shorter + "(", StringComparison.Ordinal)
            : longer.StartsWith(shorter, StringComparison.Ordinal) || Spelling.IsSlip(shorter, longer);
    }
}
