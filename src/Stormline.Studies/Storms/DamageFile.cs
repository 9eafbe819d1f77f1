using Stormline.Inputs;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Storms;

/// <summary>The table with one row for each scenario, line and pole type that fails.</summary>
internal static class DamageFile
{
    private const double MostHours = 100_000;
    private const double MostPoles = 1_000_000;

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

    /// <param name="existingType">The pole type of a row that names none.</param>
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
        var rows = table
            .Rows.Select(row => errors.Try(() => ReadRow(row, lineNames, existingType)))
            .OfType<Row>()
            .ToList();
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

    private static Row ReadRow(TableRow row, NameIndex lines, int existingType)
    {
        var errors = new InputErrors();
        if (row.Text("scenario").Length == 0)
        {
            errors.Add(row.Place, "The column 'scenario' is blank, and needs a name or number.");
        }

        var probability = Amount("probability", 1, row.OptionalNumber("probability"));
        var stormEndH = Amount("storm_end_h", MostHours, row.OptionalNumber("storm_end_h"));
        var failure = row.Text("line").Length > 0 ? ReadFailure() : null;
        if (failure is null && (row.OptionalNumber("repair_h") > 0 || row.OptionalNumber("poles_down") > 0))
        {
            errors.Add(row.Place, "This row has damage but no line. Only a calm scenario leaves the line blank.");
        }

        errors.ThrowIfAny();
        return new Row(row.Place, row.Text("scenario"), probability, stormEndH, failure);

        LineFailure ReadFailure()
        {
            var polesDown = Needed("poles_down", MostPoles);
            if (!double.IsInteger(polesDown))
            {
                errors.Add(row.Place, "The column 'poles_down' needs a whole number.");
            }

            return new LineFailure(
                lines.Find(row.Text("line"), row.Place, errors) ?? 0,
                row.Text("pole_type") is { Length: > 0 } type
                    ? PoleType.IndexOf(type, row.Place, errors) ?? 0
                    : existingType,
                Needed("failed_h", MostHours),
                Needed("repair_h", MostHours),
                (int)polesDown
            );
        }

        double Needed(string column, double most) => Amount(column, most, row.Number(column)) ?? 0;

        double? Amount(string column, double most, double? value)
        {
            if (value < 0 || value > most)
            {
                errors.Add(
                    row.Place,
                    FormattableString.Invariant($"The column '{column}' has {value}, and must be from 0 to {most}.")
                );
            }

            return value;
        }
    }

    private static StormScenario Gather(List<Row> rows, double? equalShare, InputErrors errors)
    {
        var damaged = rows.Where(row => row.Failure is not null).ToList();
        var probability = Shared(rows, "probability", row => row.Probability, equalShare, errors);
        var stormEndH = Shared(rows, "storm_end_h", row => row.StormEndH, damaged.Count == 0 ? 0 : null, errors);
        var seen = new Dictionary<(int Line, int PoleType), Row>();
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
        List<Row> rows,
        string column,
        Func<Row, double?> valueOf,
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
            case [] when fallback is null:
                errors.Add(rows[0].Place, $"Scenario '{name}' has no {column}.");
                return null;
            default:
                return fallback;
        }
    }

    private sealed record Row(
        string Place,
        string Scenario,
        double? Probability,
        double? StormEndH,
        LineFailure? Failure
    );
}
