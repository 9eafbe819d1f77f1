namespace Stormline.Benchmarks;

internal sealed class MarkdownTable(params string[] headings)
{
    private readonly List<string[]> rows = [headings, [.. headings.Select(_ => "---")]];

    /// <summary>Also shows the row at once on standard error, since a table can take many minutes.</summary>
    public void Add(params string[] cells)
    {
        rows.Add(cells);
        Console.Error.WriteLine(Line(cells));
    }

    public override string ToString() => string.Join('\n', rows.Select(Line));

    private static string Line(string[] cells) => $"| {string.Join(" | ", cells)} |";
}
