using Stormline.Inputs;
using Stormline.Optimization.Linear;

namespace Stormline.Studies.Smps;

/// <summary>Reads a core file, which is MPS.</summary>
internal sealed class CoreReader
{
    private readonly CoreProblem core = new();
    private readonly HashSet<int> bounded = [];
    private readonly HashSet<int> givenLower = [];

    public static CoreProblem Read(InputFile file, List<string> warnings)
    {
        var reader = new CoreReader();
        foreach (var (header, lines) in MpsLine.Sections(file))
        {
            reader.ReadSection(header, lines);
        }

        if (reader.core.ObjectiveRow < 0)
        {
            throw new InputException(file.Path, "There is no objective: no row has the type N.");
        }

        reader.BoundIntegers(warnings);
        return reader.core;
    }

    private void ReadSection(MpsLine header, List<MpsLine> lines)
    {
        switch (header.Keyword)
        {
            case "NAME":
                core.Name = header.Fields.ElementAtOrDefault(1) ?? "";
                break;
            case "OBJSENSE":
                var sense = header.Fields.ElementAtOrDefault(1) ?? lines.FirstOrDefault()?.Keyword ?? "";
                _ = sense.StartsWith("MIN", StringComparison.OrdinalIgnoreCase)
                    ? sense
                    : throw header.Fault($"OBJSENSE {sense} is not supported. Negate the costs, and minimise.");
                break;
            case "ROWS":
                lines.ForEach(ReadRow);
                break;
            case "COLUMNS":
                ReadColumns(lines);
                break;
            case "RHS":
                core.RhsNames.UnionWith(ReadVector(lines, (row, value) => row with { Rhs = value }));
                break;
            case "RANGES":
                ReadVector(lines, (row, value) => row with { Range = value });
                break;
            case "BOUNDS":
                lines.ForEach(ReadBound);
                break;
            default:
                throw header.Unsupported($"The section {Excerpt.Of(header.Keyword)}");
        }
    }

    private void ReadRow(MpsLine line)
    {
        if (line.Keyword is not ("N" or "L" or "G" or "E") || line.Fields.Length != 2)
        {
            throw line.Fault("Expected a row's type (N, L, G or E) and its name. Names cannot hold spaces.");
        }

        if (!core.TryAdd(new CoreRow(line.Text(1), line.Keyword[0], line.Place, [])))
        {
            throw line.Fault($"The row '{line.Text(1)}' is defined twice.");
        }
    }

    private void ReadColumns(List<MpsLine> lines)
    {
        var integer = false;
        foreach (var line in lines)
        {
            if (line.Text(1).Trim('\'').Equals("MARKER", StringComparison.OrdinalIgnoreCase))
            {
                var marker = line.Text(2).Trim('\'').ToUpperInvariant();
                integer = marker is "INTORG" or "INTEND"
                    ? marker == "INTORG"
                    : throw line.Unsupported($"The marker {marker}");
                continue;
            }

            var column = core.ColumnOrNew(line.Text(0), new Variable(0, double.PositiveInfinity, integer));
            foreach (var field in line.PairsFrom(1))
            {
                if (
                    !core.Rows[core.Row(line.Text(field), line.Place)]
                        .Coefficients.TryAdd(column, line.Number(field + 1))
                )
                {
                    throw line.Fault(
                        $"The column '{line.Text(0)}' has a second entry in the row '{line.Text(field)}'."
                    );
                }
            }
        }
    }

    // The vector's own name may be left out.
    private HashSet<string> ReadVector(List<MpsLine> lines, Func<CoreRow, double, CoreRow> set)
    {
        var names = new HashSet<string>();
        foreach (var line in lines)
        {
            var named = line.Fields.Length % 2;
            if (named == 1 && names.Add(line.Text(0)) && names.Count > 1)
            {
                throw line.Unsupported($"A second vector, '{line.Text(0)}',");
            }

            foreach (var field in line.PairsFrom(named))
            {
                var row = core.Row(line.Text(field), line.Place);
                core.Rows[row] = set(
                    core.Rows[row],
                    core.Rows[row].Sense == 'N' ? line.Number(field + 1) : line.Limit(field + 1)
                );
            }
        }

        return names;
    }

    private void ReadBound(MpsLine line)
    {
        var takesValue = line.Keyword is not ("FR" or "MI" or "PL" or "BV");
        var field =
            line.Fields.Length > (takesValue ? 3 : 2)
            && (takesValue || core.HasColumn(line.Text(2)) || !core.HasColumn(line.Text(1)))
                ? 2
                : 1;
        var column = core.Column(line.Text(field), line.Place);
        var (old, value) = (core.Columns[column].Variable, takesValue ? line.Limit(field + 1) : 0);

        // By the format's custom, a negative upper bound on its own lifts the lower bound of 0.
        var lowerUnder = value < 0 && !givenLower.Contains(column) ? double.NegativeInfinity : old.Lower;
        var variable = line.Keyword switch
        {
            "UP" => old with { Lower = lowerUnder, Upper = value },
            "UI" => new Variable(lowerUnder, value, true),
            "LO" => old with { Lower = value },
            "LI" => old with { Lower = value, IsInteger = true },
            "FX" => old with { Lower = value, Upper = value },
            "FR" => old with { Lower = double.NegativeInfinity, Upper = double.PositiveInfinity },
            "MI" => old with { Lower = double.NegativeInfinity },
            "PL" => old with { Upper = double.PositiveInfinity },
            "BV" => Variable.Binary,
            _ => throw line.Unsupported($"The bound type {Excerpt.Of(line.Keyword)}"),
        };
        if (
            variable.Lower > variable.Upper
            || variable.Lower == double.PositiveInfinity
            || variable.Upper == double.NegativeInfinity
        )
        {
            throw line.Fault($"The bounds of '{line.Text(field)}' leave it no value.");
        }

        core.Columns[column] = core.Columns[column] with { Variable = variable };
        bounded.Add(column);
        if (line.Keyword is not ("UP" or "UI" or "PL"))
        {
            givenLower.Add(column);
        }
    }

    // Solvers differ here, so the user is told.
    private void BoundIntegers(List<string> warnings)
    {
        var unbounded = Enumerable
            .Range(0, core.Columns.Count)
            .Where(column => core.Columns[column].Variable.IsInteger && !bounded.Contains(column))
            .ToList();
        unbounded.ForEach(column => core.Columns[column] = core.Columns[column] with { Variable = Variable.Binary });
        NameList.Warn(
            warnings,
            "These integer columns have no bounds, and are taken as binary. A PL bound makes one a general integer",
            unbounded.Select(column => core.Columns[column].Name)
        );
    }
}
