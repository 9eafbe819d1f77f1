using Stormline.Inputs;
using Stormline.Studies.Running;

namespace Stormline.Reports.Pages;

/// <summary>Columns that are declared once, for the page, a CSV file and GeoJSON.</summary>
internal sealed class ReportTable<TRow>(IEnumerable<TRow> source)
{
    private const int MostRowsInPage = 500;
    private const int CsvDecimals = 9;

    private readonly List<TRow> rows = [.. source];
    private readonly List<Column> columns = [];

    /// <param name="csvName">Left out for a table that is only shown.</param>
    public ReportTable<TRow> Text(string heading, Func<TRow, string?> text, string? csvName = null) =>
        With(new Column(heading, csvName ?? heading, "text", text, row => text(row) ?? Words.Missing));

    /// <param name="show">How the page writes it, such as <see cref="Words.Money"/>. Files keep it plain.</param>
    public ReportTable<TRow> Number(
        string heading,
        Func<TRow, double?> number,
        string? csvName = null,
        Func<double, string>? show = null
    ) =>
        With(
            new Column(
                heading,
                csvName ?? heading,
                "number",
                row => number(row) is { } value ? Math.Round(value, CsvDecimals) + 0.0 : null,
                row => Words.OrMissing(number(row), show ?? Words.Number)
            )
        );

    /// <summary>Nothing when there are no rows.</summary>
    public Html ToHtml()
    {
        var head = columns.Select(column => Html.Of($"<th class=\"{column.Kind}\">{column.Heading}</th>"));
        var body = rows.Take(MostRowsInPage)
            .Select(row => Html.Of($"<tr>{columns.Select(column => Cell(column, row))}</tr>\n"));
        var more =
            rows.Count > MostRowsInPage
                ? Blocks.Note($"These are the first {MostRowsInPage} of {Words.Count(rows.Count, "row")}.")
                : Html.Empty;
        var table = Html.Of($"<table><thead><tr>{head}</tr></thead>\n<tbody>{body}</tbody></table>");
        return rows.Count == 0 ? Html.Empty : Html.Of($"<div class=\"table\" tabindex=\"0\">{table}</div>\n{more}");
    }

    public OutputFile ToCsv(string fileName) =>
        new(
            fileName,
            CsvText.Write(
                columns.Select(column => column.CsvName),
                rows.Select(row => columns.Select(column => column.Value(row)))
            )
        );

    /// <summary>Each row, with its values under their CSV names.</summary>
    public IEnumerable<(TRow Row, Dictionary<string, object?> Values)> Records() =>
        rows.Select(row => (row, columns.ToDictionary(column => column.CsvName, column => column.Value(row))));

    private static Html Cell(Column column, TRow row) =>
        Html.Of($"<td class=\"{column.Kind}\">{column.Shown(row)}</td>");

    private ReportTable<TRow> With(Column column)
    {
        columns.Add(column);
        return this;
    }

    private sealed record Column(
        string Heading,
        string CsvName,
        string Kind,
        Func<TRow, object?> Value,
        Func<TRow, string> Shown
    );
}

/// <summary>Starts a table, whose row type is inferred.</summary>
internal static class ReportTable
{
    public static ReportTable<TRow> Of<TRow>(IEnumerable<TRow> rows) => new(rows);
}
