using Stormline.Inputs;

namespace Stormline.Studies.Smps;

/// <summary>Which columns and rows of the core belong to the second stage, as a time file says.</summary>
internal sealed record Stages(bool[] LateColumns, bool[] LateRows)
{
    public static Stages Read(InputFile file, CoreProblem core)
    {
        var stages = new Stages(new bool[core.Columns.Count], new bool[core.Rows.Count]);
        string? second = null;
        foreach (var (header, lines) in MpsLine.Sections(file))
        {
            switch (header.Keyword)
            {
                case "TIME" or "NAME":
                    break;
                case "PERIODS":
                    second = stages.ReadPeriods(header, lines, core);
                    break;
                case "COLUMNS":
                    lines.ForEach(line =>
                        stages.LateColumns[core.Column(line.Text(0), line.Place)] = line.Text(1) == second
                    );
                    break;
                case "ROWS":
                    lines.ForEach(line => stages.LateRows[core.Row(line.Text(0), line.Place)] = line.Text(1) == second);
                    break;
                default:
                    throw header.Unsupported($"The section {Excerpt.Of(header.Keyword)}");
            }
        }

        stages.Check(file, core);
        return stages;
    }

    // A period is given by its first column and row, or by its name alone when lists of them follow.
    private string ReadPeriods(MpsLine header, List<MpsLine> periods, CoreProblem core)
    {
        if (periods is not [_, var second])
        {
            throw header.Fault($"The problem has {periods.Count} stages. Only two-stage problems are supported.");
        }

        if (second.Fields.Length > 1)
        {
            LateColumns.AsSpan(core.Column(second.Text(0), second.Place)).Fill(true);
            LateRows.AsSpan(core.Row(second.Text(1), second.Place)).Fill(true);
        }

        return second.Fields[^1];
    }

    private void Check(InputFile file, CoreProblem core)
    {
        if (LateColumns.Distinct().Count() < 2)
        {
            throw new InputException(file.Path, "Each of the two stages needs at least one column.");
        }

        foreach (var row in core.Rows.Where((row, index) => row.Sense != 'N' && !LateRows[index]))
        {
            if (row.Coefficients.Keys.FirstOrDefault(column => LateColumns[column], -1) is >= 0 and var late)
            {
                throw new InputException(
                    row.Place,
                    $"The first-stage row '{row.Name}' uses the second-stage column '{core.Columns[late].Name}'."
                );
            }
        }
    }
}
