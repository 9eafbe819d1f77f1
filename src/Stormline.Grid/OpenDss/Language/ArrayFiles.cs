using System.Runtime.InteropServices;
using Stormline.Inputs;

namespace Stormline.Grid.OpenDss;

/// <summary>
/// Arrays kept in files: <c>(file=shape.csv col=2 header=yes)</c>, <c>(sngfile=...)</c> and <c>(dblfile=...)</c>.
/// </summary>
internal static class ArrayFiles
{
    public static bool IsReference(Property array) => array.Text.Contains('=');

    public static string PathOf(Property array) =>
        Lexer.Split(array.Text, array.Statement) is [var first, ..] ? first.Text : "";

    public static double[] Read(Property array)
    {
        Property[] options =
        [
            .. Lexer
                .Split(array.Text, array.Statement)
                .Select(token => new Property(token.Name?.ToLowerInvariant() ?? "", token.Text, array.Statement)),
        ];
        var format = options.FirstOrDefault()?.Name ?? "";
        if (format is not ("file" or ['s', 'n', 'g', ..] or ['d', 'b', 'l', ..]))
        {
            throw array.Fault("must be numbers, or name a file as in (file=values.csv)");
        }

        var file = array.Statement.Folder.Open(options[0].Text, array.Statement);
        var column = Array.Find(options, option => option.Name.StartsWith('c'))?.Integer(1, ushort.MaxValue) ?? 1;
        var hasHeader = Array.Find(options, option => option.Name.StartsWith('h'))?.Flag() ?? false;
        var isSingle = options.Length == 1;
        return format == "file"
            ? NumberColumn.Read(file, column - 1, isSingle, hasHeader, array.Statement.Folder.Warnings)
            : ReadBinary(file, isSingle: format[0] == 's');
    }

    /// <summary>One column of the table that a <c>csvfile</c>, <c>sngfile</c> or <c>dblfile</c> names.</summary>
    public static double[] Column(Property table, int column, int columns)
    {
        var file = table.Statement.Folder.Open(table.Text, table.Statement);
        return table.Name is "sngfile" or "dblfile"
            ? Column(ReadBinary(file, isSingle: table.Name == "sngfile"), column, columns)
            : NumberColumn.Read(file, column, columns == 1, hasHeader: false, table.Statement.Folder.Warnings);
    }

    /// <summary>One column of a table that is given row by row.</summary>
    public static double[] Column(double[] table, int column, int columns) =>
        [.. table.Where((_, i) => i % columns == column)];

    private static double[] ReadBinary(InputFile file, bool isSingle)
    {
        var values = isSingle
            ? Array.ConvertAll(MemoryMarshal.Cast<byte, float>(file.Content.Span).ToArray(), value => (double)value)
            : MemoryMarshal.Cast<byte, double>(file.Content.Span).ToArray();
        return Array.TrueForAll(values, double.IsFinite)
            ? values
            : throw new InputException(file.Path, "The file holds a value that is not a number.");
    }
}
