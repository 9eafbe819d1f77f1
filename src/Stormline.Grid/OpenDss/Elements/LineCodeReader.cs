namespace Stormline.Grid.OpenDss;

/// <summary>Reads a line code. A statement that leaves it on sequence values ends by remaking its matrices.</summary>
internal sealed class LineCodeReader(DssObject code, double frequencyHz)
{
    private readonly Overrides overrides = new(code);
    private LineConstants constants = new();
    private int? neutral;

    public static LineConstants Read(DssObject code, double frequencyHz)
    {
        var reader = new LineCodeReader(code, frequencyHz);
        code.Replay(reader.Apply, reader.EndStatement);
        reader.overrides.Warn();
        return reader.constants;
    }

    private void Apply(Property property)
    {
        var before = constants;
        switch (property.Name)
        {
            case "nphases":
                var isNew = property.Count() != constants.Phases;
                constants = isNew ? constants.Remade : constants;
                constants = constants with { Phases = property.Count(), IsByMatrix = false };
                neutral = isNew ? null : neutral;
                break;
            case "units":
                constants = constants with { PerMetres = property.MetresPerUnit() };
                overrides.Give("units", property, matters: constants.PerMetres is not null);
                break;
            case "neutral":
                neutral = property.Integer(0, constants.Phases);
                break;
            case "kron" when property.Flag() && neutral != 0 && constants is { IsByMatrix: true, Phases: > 1 }:
                // A second reduction needs its neutral named again.
                (constants, neutral) = (Without((neutral ?? constants.Phases) - 1), 0);
                break;
            case "like":
                constants = constants with { PerMetres = null, IsByMatrix = false };
                overrides.Undo(property, "units");
                break;

            // Alone among the sequence values, this one does not turn a code from its matrices.
            case "c0":
                constants = constants.With(property, frequencyHz) with { IsByMatrix = constants.IsByMatrix };
                break;
            default:
                constants = constants.With(property, frequencyHz);
                break;
        }

        Track(property, before);
    }

    // A resistance is given by r1 or by rmatrix, and a reactance likewise.
    private void Track(Property property, LineConstants before)
    {
        var dropsMatrices = before.IsByMatrix && !constants.IsByMatrix;
        var dropsSequence = property.Name == "cmatrix" && before is { IsByMatrix: false, Matrices: not null };
        if (dropsMatrices || dropsSequence)
        {
            overrides.Undo(property, "r", "x");
        }

        if (property.Name is "r1" or "x1" or "rmatrix" or "xmatrix")
        {
            overrides.Give(property.Name[..1], property);
        }
    }

    private void EndStatement() => constants = constants.IsByMatrix ? constants : constants.Remade;

    // A grounded conductor has no voltage, so its capacitances simply drop out.
    private LineConstants Without(int conductor) =>
        constants with
        {
            Phases = constants.Phases - 1,
            Matrices = (
                constants.Impedance.Eliminate(conductor),
                constants.Capacitance.RemoveRow(conductor).RemoveColumn(conductor)
            ),
        };
}
