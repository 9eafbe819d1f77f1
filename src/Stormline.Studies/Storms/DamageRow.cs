using Stormline.Inputs;
using Stormline.Studies.Storms.Assets;

namespace Stormline.Studies.Storms;

/// <summary>One row of a damage file. Each faulty cell adds an error, and is then taken as blank.</summary>
internal sealed class DamageRow
{
    private const double MostHours = 100_000;
    private const double MostPoles = 1_000_000;

    private readonly TableRow row;
    private readonly InputErrors faults = new();
    private readonly RowCells cells;

    /// <param name="existingTypes">By line, the pole type of a row that names none.</param>
    public DamageRow(TableRow row, NameIndex lines, IReadOnlyList<int> existingTypes, InputErrors errors)
    {
        (this.row, cells) = (row, new RowCells(row, faults));
        var scenario = Text("scenario");
        if (scenario is "")
        {
            faults.Add(Place, "The column 'scenario' is blank, and needs a name or number.");
        }

        Scenario = NumberText.AsName(scenario ?? "");
        Probability = cells.Amount("probability", 1);
        StormEndH = cells.Amount("storm_end_h", MostHours);
        if (Text("line") is not "" and var line)
        {
            Failure = ReadFailure(line is null ? null : lines.Find(line, Place, faults), existingTypes);
        }
        else
        {
            RefuseDamage();
        }

        IsFaulty = !errors.Try(faults.ThrowIfAny);
    }

    public string Place => row.Place;

    public string Scenario { get; }

    public double? Probability { get; }

    public double? StormEndH { get; }

    /// <summary>Null in a calm scenario, and where a cell of it is faulty.</summary>
    public LineFailure? Failure { get; }

    public bool IsFaulty { get; }

    private LineFailure? ReadFailure(int? line, IReadOnlyList<int> existingTypes)
    {
        var type = Text("pole_type") switch
        {
            null => null,
            "" => line is { } known ? existingTypes[known] : null,
            var name => PoleType.IndexOf(name, Place, faults),
        };
        var failedH = Needed("failed_h", MostHours);
        var repairH = Needed("repair_h", MostHours);
        var polesDown = Needed("poles_down", MostPoles);
        if (polesDown % 1 > 0)
        {
            faults.Add(Place, "The column 'poles_down' needs a whole number.");
        }

        return (line, type, failedH, repairH, polesDown) is (not null, not null, not null, not null, not null)
            ? new LineFailure(line.Value, type.Value, failedH.Value, repairH.Value, (int)polesDown.Value)
            : null;
    }

    private void RefuseDamage()
    {
        var repairH = cells.Amount("repair_h", MostHours);
        var polesDown = cells.Amount("poles_down", MostPoles);
        if (repairH > 0 || polesDown > 0)
        {
            faults.Add(Place, "This row has damage but no line. Only a calm scenario leaves the line blank.");
        }
    }

    private string? Text(string column) => faults.Try(() => row.Text(column));

    // Reading a blank cell as a number adds the error that says so.
    private double? Needed(string column, double most) =>
        faults.Try<object>(() => row.Number(column)) is not null ? cells.Amount(column, most) : null;
}
