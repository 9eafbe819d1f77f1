using Stormline.Inputs;

namespace Stormline.Studies.Storms.Assets;

/// <summary>Reads a table with a row for some of a feeder's lines or loads, and any of several columns.</summary>
/// <param name="key">The column of names: <c>line</c> or <c>load</c>.</param>
internal sealed class NamedRows(string key, IReadOnlyList<string> names, IReadOnlyList<string> columns)
{
    /// <param name="place">The request's field that names the file.</param>
    /// <param name="read">Is given the place of the row's name in the list, and adds the row's faults.</param>
    /// <returns>By name. Null for a name that has no row.</returns>
    public T?[] Read<T>(
        string? path,
        string place,
        InputFiles files,
        InputErrors errors,
        List<string> warnings,
        Func<RowCells, int?, T> read
    )
        where T : class
    {
        var (entries, places) = (new T?[names.Count], new string[names.Count]);
        if (path is null || errors.Try(() => Open(files.Open(path, place))) is not { } table)
        {
            return entries;
        }

        warnings.AddRange(table.Warnings);
        var index = new NameIndex(key, names);
        foreach (var row in table.Rows)
        {
            var name = errors.Try(() => row.Text(key));
            if (name is "")
            {
                errors.Add(row.Place, $"The column '{key}' is blank, and needs a name.");
            }

            var found = string.IsNullOrEmpty(name) ? null : index.Find(name, row.Place, errors);
            var entry = read(new RowCells(row, errors), found);
            if (found is { } first && entries[first] is null)
            {
                (entries[first], places[first]) = (entry, row.Place);
            }
            else if (found is { } again && !entry.Equals(entries[again]))
            {
                errors.Add(row.Place, $"The {key} '{names[again]}' has other values at {places[again]}.");
            }
        }

        return entries;
    }

    private Table Open(InputFile file) =>
        Table.Read(file, [key], columns) switch
        {
            var table when !columns.Any(table.Has) => throw new InputException(
                table.Place,
                $"Beside '{key}', the table needs at least one of these columns: {string.Join(", ", columns)}."
            ),
            { Rows.Count: 0 } table => throw new InputException(table.Place, "The file has no rows."),
            var table => table,
        };
}
