namespace Stormline.Grid.OpenDss;

/// <summary>A line's length and constants, while its properties are applied in order.</summary>
internal sealed class LineDraft(DssObject line, Circuit circuit, Func<Property, LineConstants> fetch)
{
    public const double SwitchLength = 0.001;

    // The unit of the length, where it scales the impedance, and whether it does so against a code's or a geometry's.
    private double? unitMetres;
    private bool isShared;
    private bool hasGeometry;
    private bool hasCapacitance;

    // A sequence value that OpenDSS has yet to make the matrices of, and what gave the matrices that this will replace.
    private Property? pendingSequence;
    private Property? matrices;

    // The unit of a code's values, until the line replaces them.
    private double? codeMetres;

    public LineConstants Constants { get; private set; } = new();

    public double Length { get; private set; } = 1;

    public bool IsSwitch { get; private set; }

    /// <summary>The line's own spacing and wires, which take the place of the constants.</summary>
    public Geometry? OwnGeometry { get; private set; }

    public static LineDraft Of(DssObject line, Circuit circuit, Func<Property, LineConstants> fetch)
    {
        var draft = new LineDraft(line, circuit, fetch);
        line.Properties.ForEach(draft.Apply);
        draft.Solve();
        draft.WarnOfLostUnit();
        return draft;
    }

    /// <summary>The length in the unit that these constants are per.</summary>
    public double LengthFor(LineConstants constants) => Length * (unitMetres / constants.PerMetres ?? 1);

    private void Apply(Property property)
    {
        if (pendingSequence is { } pending && circuit.NextSolve(pending.Statement)?.Order < property.Statement.Order)
        {
            Solve();
        }

        switch (property.Name)
        {
            case "length":
                Length = property.NotNegative();
                break;
            case "phases":
                SetPhases(property);
                break;
            case "linecode" or "geometry" when !property.IsNone:
                Fetch(property);
                break;
            case "units":
                // Values of the line's own are per the first unit that follows them.
                Constants = isShared ? Constants : Constants with { PerMetres = Constants.PerMetres ?? unitMetres };
                unitMetres = property.MetresPerUnit();
                break;
            case "switch" when property.Flag():
                SetOwn(LineConstants.Switch with { Phases = Constants.Phases, RatingAmps = Constants.RatingAmps });
                (Length, IsSwitch, pendingSequence, matrices, codeMetres) = (SwitchLength, true, property, null, null);
                break;
            case "switch":
                IsSwitch = false;
                break;
            case "like":
                EndCopy(property);
                break;
            case var name when Geometry.IsSetBy(name):
                OwnGeometry ??= new Geometry(circuit) { Reduces = true };
                OwnGeometry.Apply(property);
                (pendingSequence, matrices, codeMetres) = (null, property, null);
                break;
            case var name when LineConstants.IsSequenceValue(name) || LineConstants.IsMatrix(name):
                SetImpedance(property);
                break;
            default:
                Constants = Constants.With(property, circuit.FrequencyHz);
                break;
        }
    }

    private void SetPhases(Property phases)
    {
        if (OwnGeometry is not null || phases.Count() == Constants.Phases)
        {
            return;
        }

        if (Constants.IsByMatrix)
        {
            phases.Statement.Warn(
                $"phases={phases.Text} comes after a matrix of {Constants.Phases} phases, and is not applied."
            );
            return;
        }

        Constants = Constants with { Phases = phases.Count() };
        Remake();
    }

    // A code of matrices leaves the line's sequence values as they are, even those that are pending.
    private void Fetch(Property reference)
    {
        var (own, shared) = (Constants, fetch(reference));
        (isShared, hasGeometry, OwnGeometry) = (true, reference.Name == "geometry", null);
        Constants = shared.IsByMatrix ? shared with { Z1 = own.Z1, Z0 = own.Z0, C1 = own.C1, C0 = own.C0 } : shared;
        pendingSequence = shared.IsByMatrix && !hasGeometry ? pendingSequence : null;
        matrices = shared.IsByMatrix ? reference : null;
        codeMetres = hasGeometry ? null : shared.PerMetres;
    }

    private void SetImpedance(Property property)
    {
        SetOwn(Constants.With(property, circuit.FrequencyHz));
        hasCapacitance |= property.Name[0] is 'c' or 'b';
        codeMetres = property.Name is "r1" or "rmatrix" ? null : codeMetres;
        if (LineConstants.IsMatrix(property.Name))
        {
            matrices ??= property;
        }
        else
        {
            // Whoever gives r1 after a matrix means to replace it.
            (pendingSequence, matrices) = (property, property.Name == "r1" ? null : matrices);
        }
    }

    private void SetOwn(LineConstants constants) =>
        (Constants, unitMetres, isShared, hasGeometry, OwnGeometry) = (
            constants with
            {
                PerMetres = null,
            },
            null,
            false,
            false,
            null
        );

    // OpenDSS copies the matrices as they stand, and the length without its unit.
    private void EndCopy(Property like)
    {
        if (hasGeometry || OwnGeometry is not null)
        {
            like.Statement.Warn($"{line} takes the geometry of the line that it is like, where OpenDSS would not.");
            return;
        }

        if (pendingSequence is not null && !IsSwitch && line["r1", "x1", "linecode", "like"]?.Name == "like")
        {
            like.Statement.Warn(
                $"As in OpenDSS, like does not give {line} the impedance of sequence values. Use a LineCode."
            );
        }

        pendingSequence = null;
        SetOwn(Constants);
    }

    // The default capacitances are per thousand feet, which OpenDSS converts once.
    private void Solve()
    {
        if (pendingSequence is null)
        {
            return;
        }

        var scale = hasCapacitance ? 1 : unitMetres / Units.MetresPerKilofoot ?? 1;
        (Constants, hasCapacitance) = (Constants with { C1 = Constants.C1 * scale, C0 = Constants.C0 * scale }, true);
        Remake();
    }

    private void Remake()
    {
        if (pendingSequence is not null && matrices is not null && !(IsSwitch && Length <= SwitchLength))
        {
            pendingSequence.Statement.Warn(
                $"As in OpenDSS, {pendingSequence.Name} makes {line} take its impedance from sequence values, "
                    + $"and not from its {matrices.Name}."
            );
        }

        (Constants, pendingSequence, matrices) = (Constants.Remade, null, null);
    }

    private void WarnOfLostUnit()
    {
        if (!isShared && codeMetres is not null && line["units"]?.MetresPerUnit() is { } unit && unit != codeMetres)
        {
            line.Warn(
                $"As in OpenDSS, the length of {line} is not converted to the unit of its code, "
                    + "because like or an impedance of its own follows the code."
            );
        }
    }
}
