using Stormline.Inputs;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Storms;

/// <summary>The table with one row for each scenario, line and pole type that fails.</summary>
internal static class DamageFile
{
    private static readonly string[] Columns =
    [
        "scenario",
        "probability",
        "line",
        "pole_type",
        "failed_h",
        "storm_end_h",
        "repair_h",
        "poles_down",
    ];

    private static readonly string[] OptionalColumns = ["probability", "pole_type"];

    /// <param name="existingType">The pole type of a row that names none, on a line that has none of its own.</param>
    public static IReadOnlyList<StormScenario> Read(
        InputFile file,
        IReadOnlyList<ExposedLine> lines,
        int existingType,
        List<string> warnings
    )
    {
        var table = Table.Read(file, [.. Columns.Except(OptionalColumns)], OptionalColumns);
        var lineNames = new NameIndex("line", [.. lines.Select(line => line.Name)]);
        var errors = new InputErrors();
        var existingTypes = lines.Select(line => line.ExistingType ?? existingType).ToList();
        var rows = table.Rows.Select(row => new DamageRow(row, lineNames, existingTypes, errors)).ToList();
        var groups = rows.GroupBy(row => row.Scenario, StringComparer.OrdinalIgnoreCase).ToList();
        if (table.Rows.Count == 0 || groups.Count > ScenarioOptions.MostScenarios)
        {
            errors.Add(
                table.Place,
                $"The file has {groups.Count} scenarios. It needs from 1 to {ScenarioOptions.MostScenarios}."
            );
        }

        var equalShare = table.Has("probability") ? (double?)null : 1.0 / groups.Count;
        var scenarios = groups.Select(group => Gather([.. group], equalShare, errors)).ToList();
        errors.ThrowIfAny();
        warnings.AddRange(table.Warnings);
        NameList.Warn(
            warnings,
            "The damage file brings down more poles than the feeder has on these lines, and is taken as it stands",
            from row in rows
            where row.Failure is { } failure && failure.PolesDown > lines[failure.Line].Poles
            group row by lines[row.Failure!.Line].Name into same
            select same.Key
        );
        var probabilities = Probabilities.Normalize(
            [.. scenarios.Select(scenario => scenario.Probability)],
            table.Place
        );
        return [.. scenarios.Select((scenario, number) => scenario with { Probability = probabilities[number] })];
    }

    public static string Write(IEnumerable<StormScenario> scenarios, IReadOnlyList<ExposedLine> lines) =>
        CsvText.Write(
            Columns,
            from scenario in scenarios
            from failure in scenario.Failures.DefaultIfEmpty()
            select new object?[]
            {
                scenario.Name,
                scenario.Probability,
                failure is null ? null : lines[failure.Line].Name,
                failure is null ? null : PoleType.All[failure.PoleType].Name,
                failure?.FailedH,
                scenario.StormEndH,
                failure?.RepairH,
                failure?.PolesDown,
            }
        );

    private static StormScenario Gather(List<DamageRow> rows, double? equalShare, InputErrors errors)
    {
        var damaged = rows.Where(row => row.Failure is not null).ToList();
        var probability = Shared(rows, "probability", row => row.Probability, equalShare, errors);
        var stormEndH = Shared(rows, "storm_end_h", row => row.StormEndH, damaged.Count == 0 ? 0 : null, errors);
        var seen = new Dictionary<(int Line, int PoleType), DamageRow>();
        foreach (var row in damaged)
        {
            var key = (row.Failure!.Line, row.Failure.PoleType);
            if (!seen.TryAdd(key, row))
            {
                errors.Add(row.Place, $"This scenario, line and pole type already have a row, at {seen[key].Place}.");
            }

            if (row.Failure.FailedH > stormEndH)
            {
                errors.Add(row.Place, "The line fails after the storm ends: failed_h is above storm_end_h.");
            }
        }

        // Sorted, so that the order of a file's rows changes nothing.
        var failures = damaged.Select(row => row.Failure!).OrderBy(failure => (failure.Line, failure.PoleType));
        return new StormScenario(rows[0].Scenario, probability ?? 0, stormEndH ?? 0, [.. failures]);
    }

    // A value that belongs to the scenario may stand on all its rows, or only on some.
    private static double? Shared(
        List<DamageRow> rows,
        string column,
        Func<DamageRow, double?> valueOf,
        double? fallback,
        InputErrors errors
    )
    {
        var name = Excerpt.Of(rows[0].Scenario);
        switch (rows.Where(row => valueOf(row) is not null).DistinctBy(valueOf).ToList())
        {
            case [var only]:
                return valueOf(only);
            case [var first, var other, ..]:
                errors.Add(
                    other.Place,
                    FormattableString.Invariant(
                        $"Scenario '{name}' has {column} {valueOf(other)} here and {valueOf(first)} at {first.Place}."
                    )
                );
                return null;
            // A faulty row may be the one that was meant to hold it.
            case [] when fallback is null && !rows.Exists(row => row.IsFaulty):
                errors.Add(rows[0].Place, $"Scenario '{name}' has no {column}.");
                return null;
            default:
                return fallback;
        }
    }
}
