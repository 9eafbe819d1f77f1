namespace Stormline.Inputs;

/// <summary>
/// A table as people save it: in any common encoding, with any common separator, and perhaps a title.
/// </summary>
internal sealed class Table
{
    private readonly InputFile file;
    private readonly Header header;
    private readonly ILookup<string, int> indexes;
    private readonly Lazy<DecimalMark>[] decimalMarks;
    private readonly Lazy<DateOrder>[] dateOrders;

    private Table(InputFile file, Header header, IEnumerable<CsvRecord> records)
    {
        this.file = file;
        this.header = header;
        var names = header.Record.Cells;
        indexes = Enumerable.Range(0, names.Length).ToLookup(i => Header.Key(names[i]));
        Columns = [.. names.Where(name => name.Length > 0).Select(CsvText.Unguard)];
        Rows = [.. records.Where(IsData).Select(record => new TableRow(this, file, record))];

        // A column settles its own spelling where it can, and otherwise follows the rest of the table.
        var tableMark = new Lazy<DecimalMark>(TableMark);
        decimalMarks =
        [
            .. names.Select(
                (_, i) =>
                    new Lazy<DecimalMark>(() =>
                        NumberText.MarkOf(Cells(i)) is var mark and not DecimalMark.Unknown ? mark : tableMark.Value
                    )
            ),
        ];
        dateOrders = [.. names.Select((_, i) => new Lazy<DateOrder>(() => TimeText.OrderOf(Cells(i))))];
    }

    /// <summary>The column names, as the file spells them.</summary>
    public IReadOnlyList<string> Columns { get; }

    public IReadOnlyList<TableRow> Rows { get; }

    /// <summary>Says so when a column is ignored that may stand for an optional one.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>The file and line of the header.</summary>
    public string Place => file.Place(header.Record.Line);

    /// <param name="optionalColumns">When given, a near miss of one that is absent is an error.</param>
    /// <param name="laterColumns">Optional too. Tables older than they may have a near miss, so it only warns.</param>
    public static Table Read(
        InputFile file,
        IReadOnlyList<string> requiredColumns,
        IReadOnlyList<string>? optionalColumns = null,
        IReadOnlyList<string>? laterColumns = null
    )
    {
        optionalColumns = [.. optionalColumns ?? [], .. laterColumns ?? []];
        var records = new CsvRecords(file);
        var header = Header.Find(records, [.. requiredColumns, .. optionalColumns])
            ?? throw new InputException(
                file.Place(1),
                $"The file is empty. It needs a header such as: {string.Join(',', requiredColumns)}"
            );
        var table = new Table(file, header, records.Split(header.Separator));
        var errors = new InputErrors();
        table.CheckColumns(requiredColumns, optionalColumns, laterColumns ?? [], errors);
        errors.ThrowIfAny();
        table.CheckRows(errors);
        errors.ThrowIfAny();
        return table;
    }

    /// <summary>Loggers write each column's unit under its name, in a row with no number or date.</summary>
    public Table WithoutUnitsRow() =>
        Rows is [var first, ..]
        && !first.Record.Cells.Any(cell => cell is [>= '0' and <= '9', ..] || NumberText.IsNumber(cell))
            ? new Table(file, header, Rows.Skip(1).Select(row => row.Record)) { Warnings = Warnings }
            : this;

    public bool Has(string column) => indexes.Contains(Header.Key(column));

    internal int? IndexOf(string column) =>
        indexes[Header.Key(column)].ToArray() switch
        {
            [] => null,
            [var only] => only,
            [var first, .. var others]
                when Array.TrueForAll(others, other => Cells(other).SequenceEqual(Cells(first))) => first,
            _ => throw new InputException(
                Place,
                $"There are two columns named '{column}', with different values. Remove one."
            ),
        };

    internal DecimalMark DecimalMarkOf(int column) => decimalMarks[column].Value;

    internal DateOrder DateOrderOf(int column) => dateOrders[column].Value;

    // Semicolons come from locales with a decimal comma, where 6.013 may well be six thousand.
    private DecimalMark TableMark() =>
        NumberText.MarkOf(Rows.SelectMany(row => row.Record.Cells)) switch
        {
            DecimalMark.Unknown when header.Separator == ';' => DecimalMark.Point | DecimalMark.Comma,
            var mark => mark,
        };

    private IEnumerable<string> Cells(int column) => Rows.Select(row => row.Cell(column));

    // Tables that were joined end to end repeat their header.
    private bool IsData(CsvRecord record) =>
        record.Line > header.Record.Line
        && !record.Cells.SequenceEqual(header.Record.Cells)
        && !(record.Cells[0] is ['#', ' ', ..] && record.Cells.Length < header.Record.Cells.Length);

    private void CheckColumns(
        IReadOnlyList<string> required,
        IReadOnlyList<string> optional,
        IReadOnlyList<string> later,
        InputErrors errors
    )
    {
        var known = required.Concat(optional).Select(Header.Key).ToHashSet();
        var unknown = Columns.Where(column => !known.Contains(Header.Key(column))).ToList();
        if (unknown.Count > 0 && optional.Where(column => !Has(column)).ToList() is [_, ..] absent)
        {
            Warnings =
            [
                $"{Place}: These columns are ignored: {Excerpt.Of(string.Join(", ", unknown), 200)}. "
                    + $"If one holds the {string.Join(" or ", absent)}, give it that name.",
            ];
        }

        foreach (var column in required.Concat(optional))
        {
            if (Has(column))
            {
                _ = IndexOf(column);
            }
            else if (!later.Contains(column) && unknown.Find(written => Header.IsNearMiss(written, column)) is { } miss)
            {
                errors.Add(Place, $"The column '{miss}' is not known. Did you mean '{column}'?");
            }
            else if (required.Contains(column))
            {
                errors.Add(
                    Place,
                    $"The column '{column}' is missing. The header has: {Excerpt.Of(string.Join(", ", Columns), 200)}."
                );
            }
        }
    }

    private void CheckRows(InputErrors errors)
    {
        foreach (var record in Rows.Select(row => row.Record).Prepend(header.Record))
        {
            if (record.UnclosedQuote)
            {
                errors.Add(file.Place(record.Line), "A quote opens on this line and does not close.");
            }
            else if (record.Cells.Length > header.Record.Cells.Length)
            {
                errors.Add(
                    file.Place(record.Line),
                    $"This row has {record.Cells.Length} cells and the header has {header.Record.Cells.Length}. "
                        + "Put quotes around a value that holds the separator."
                );
            }
        }
    }
}
