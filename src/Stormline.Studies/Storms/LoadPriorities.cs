using Stormline.Inputs;

namespace Stormline.Studies.Storms;

/// <summary>The table that says how much more a load matters than an ordinary one.</summary>
internal static class LoadPriorities
{
    public const double Highest = 1_000_000;

    /// <summary>
    /// One priority for each load, 1 where none is given. Faults are added to <paramref name="errors"/>.
    /// </summary>
    /// <param name="path">The request's <c>loads.priorities</c>.</param>
    /// <param name="otherwise">By load, the priority of one that the table leaves out, in place of 1.</param>
    public static IReadOnlyList<double> Read(
        string? path,
        IReadOnlyList<string> loadNames,
        InputFiles files,
        InputErrors errors,
        IReadOnlyList<double>? otherwise = null
    )
    {
        var table = path is not null
            ? errors.Try(() => Table.Read(files.Open(path, "$.loads.priorities"), ["load", "priority"]))
            : null;
        if (table is { Rows.Count: 0 })
        {
            errors.Add(table.Place, "The file has no rows. For equal priorities, leave out loads.priorities.");
        }

        var loads = new NameIndex("load", loadNames);
        var given = new Entry?[loadNames.Count];
        foreach (var row in table?.Rows ?? [])
        {
            var load = loads.Find(row.Text("load"), row.Place, errors);
            if (errors.Try(() => ReadEntry(row)) is not { } entry || load is not { } index)
            {
                continue;
            }

            if (given[index] is { } earlier && earlier.Priority != entry.Priority)
            {
                errors.Add(row.Place, $"The load '{loadNames[index]}' has another priority at {earlier.Place}.");
            }

            given[index] ??= entry;
        }

        return [.. given.Select((entry, load) => entry?.Priority ?? otherwise?[load] ?? 1)];
    }

    private static Entry ReadEntry(TableRow row) =>
        row.Number("priority") is >= 0 and <= Highest and var priority
            ? new Entry(row.Place, priority)
            : throw new InputException(
                row.Place,
                FormattableString.Invariant($"A priority must be from 0 to {Highest}.")
            );

    private sealed record Entry(string Place, double Priority);
}
