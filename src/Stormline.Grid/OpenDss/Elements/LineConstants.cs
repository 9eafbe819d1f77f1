using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Grid.OpenDss;

/// <summary>What a line is per unit of length. Lines and line codes set these values by the same properties.</summary>
internal sealed record LineConstants
{
    private const double FaradsPerNanofarad = 1e-9;

    // Overhead wires have a surge impedance of 300 to 600 ohms, and cables of 30 to 120.
    private const double HighestCableSurgeOhms = 150;

    /// <summary>What <c>switch=yes</c> sets.</summary>
    public static LineConstants Switch { get; } =
        new()
        {
            Z1 = new(1, 1),
            Z0 = new(1, 1),
            C1 = 1.1,
            C0 = 1,
        };

    public int Phases { get; init; } = 3;

    public Complex Z1 { get; init; } = new(0.058, 0.1206);

    public Complex Z0 { get; init; } = new(0.1784, 0.4047);

    /// <summary>In nanofarads, like the other capacitances.</summary>
    public double C1 { get; init; } = 3.4;

    public double C0 { get; init; } = 1.6;

    /// <summary>Takes the place of the sequence values.</summary>
    public (Matrix<Complex> Impedance, Matrix<Complex> Capacitance)? Matrices { get; init; }

    /// <summary>The length that the values are for, if it is known.</summary>
    public double? PerMetres { get; init; }

    /// <summary>The frequency that the reactances are for, if it is not the circuit's.</summary>
    public double? FrequencyHz { get; init; }

    public double RatingAmps { get; init; } = 400;

    /// <summary>What the file says, or what the conductors show.</summary>
    public LineKind? Kind { get; init; }

    public bool HasOwnCapacitance { get; init; }

    // A single conductor has no mutual part, so OpenDSS gives it the positive-sequence value.
    public Matrix<Complex> Impedance =>
        Matrices?.Impedance ?? PhaseMatrix.FromSequence(Phases, Z1, Phases == 1 ? Z1 : Z0);

    public Matrix<Complex> Capacitance =>
        Matrices?.Capacitance ?? PhaseMatrix.FromSequence(Phases, C1, Phases == 1 ? C1 : C0);

    public static bool SetsImpedance(string property) =>
        property is "r1" or "x1" or "r0" or "x0" or "c1" or "c0" or "b1" or "b0" or "rmatrix" or "xmatrix" or "cmatrix";

    public static LineConstants FromCode(DssObject code, double frequencyHz)
    {
        var constants = new LineConstants();
        int? neutral = null;
        foreach (var property in code.Properties)
        {
            neutral = property.Name == "neutral" ? property.Integer(0, constants.Phases) : neutral;
            constants = property.Name switch
            {
                "nphases" => constants.WithPhases(property),
                "units" => constants with { PerMetres = property.MetresPerUnit() },
                "kron" when property.Flag() && neutral != 0 => constants.Without(
                    Math.Min(neutral ?? constants.Phases, constants.Phases) - 1
                ),
                _ => constants.With(property, frequencyHz),
            };

            // A second reduction needs its neutral named again.
            neutral = property.Name == "kron" && property.Flag() ? 0 : neutral;
        }

        return constants;
    }

    /// <summary>
    /// Whether the capacitance is as high for the inductance as only a cable's is. Units play no part.
    /// </summary>
    public bool HasCableCapacitance(double frequencyHz)
    {
        var henries = Impedance[0, 0].Imaginary / (2 * Math.PI * frequencyHz);
        return HasOwnCapacitance
            && henries > 0
            && Math.Sqrt(henries / (Capacitance[0, 0].Real * FaradsPerNanofarad)) < HighestCableSurgeOhms;
    }

    public Matrix<Complex> TotalOhms(double length, double frequencyHz) =>
        Impedance.Map(z => length * new Complex(z.Real, z.Imaginary * frequencyHz / (FrequencyHz ?? frequencyHz)));

    public Matrix<Complex> TotalSiemens(double length, double frequencyHz) =>
        Capacitance.Map(c => c * new Complex(0, 2 * Math.PI * frequencyHz * FaradsPerNanofarad * length));

    public LineConstants WithPhases(Property phases)
    {
        if (Matrices is null || phases.Count() == Phases)
        {
            return this with { Phases = phases.Count() };
        }

        phases.Statement.Warn(
            $"{phases.Name}={phases.Text} comes after a matrix of {Phases} phases, and is not applied."
        );
        return this;
    }

    /// <summary>Applies a property that lines and line codes share, and passes over the others.</summary>
    public LineConstants With(Property property, double frequencyHz) =>
        property.Name switch
        {
            "r1" => this with { Z1 = new(property.Number(), Z1.Imaginary), Matrices = null },
            "x1" => this with { Z1 = new(Z1.Real, property.Number()), Matrices = null },
            "r0" => this with { Z0 = new(property.Number(), Z0.Imaginary), Matrices = null },
            "x0" => this with { Z0 = new(Z0.Real, property.Number()), Matrices = null },
            "c1" => WithCapacitance(property.Number(), C0),
            "c0" => WithCapacitance(C1, property.Number()),
            "b1" => WithCapacitance(Nanofarads(property, frequencyHz), C0),
            "b0" => WithCapacitance(C1, Nanofarads(property, frequencyHz)),
            "rmatrix" => this with
            {
                Matrices = (Merge(Impedance, property, (z, r) => new(r, z.Imaginary)), Capacitance),
            },
            "xmatrix" => this with { Matrices = (Merge(Impedance, property, (z, x) => new(z.Real, x)), Capacitance) },
            "cmatrix" => this with
            {
                Matrices = (Impedance, Merge(Capacitance, property, (_, c) => c)),
                HasOwnCapacitance = true,
            },
            "basefreq" => this with { FrequencyHz = property.Positive() },
            "normamps" => this with { RatingAmps = property.Number() > 0 ? property.Number() : Unrated(property) },
            "linetype" => this with { Kind = KindOf(property) },
            _ => this,
        };

    private static LineKind KindOf(Property lineType) =>
        lineType.Choice("oh", "ug", "swt_", "busbar") switch
        {
            "oh" => LineKind.Overhead,
            "swt_" => LineKind.Switch,
            _ => LineKind.Cable,
        };

    private static double Nanofarads(Property microsiemens, double frequencyHz) =>
        microsiemens.Number() * 1000 / (2 * Math.PI * frequencyHz);

    private static Matrix<Complex> Merge(Matrix<Complex> old, Property matrix, Func<Complex, double, Complex> merge)
    {
        var values = matrix.Matrix(old.RowCount);
        return PhaseMatrix.Of(old.RowCount, (row, column) => merge(old[row, column], values[row, column]));
    }

    // Converters write 0 or -1 for a rating that they do not know.
    private double Unrated(Property rating)
    {
        rating.Statement.Warn(
            FormattableString.Invariant($"normamps={rating.Text} is no rating, so {RatingAmps} A is used.")
        );
        return RatingAmps;
    }

    private LineConstants WithCapacitance(double c1, double c0) =>
        this with
        {
            C1 = c1,
            C0 = c0,
            HasOwnCapacitance = true,
            Matrices = Matrices is var (impedance, _)
                ? (impedance, PhaseMatrix.FromSequence(Phases, c1, Phases == 1 ? c1 : c0))
                : null,
        };

    // A grounded conductor has no voltage, so its capacitances simply drop out.
    private LineConstants Without(int neutral) =>
        Matrices is var (impedance, capacitance) && Phases > 1
            ? this with
            {
                Phases = Phases - 1,
                Matrices = (impedance.Eliminate(neutral), capacitance.RemoveRow(neutral).RemoveColumn(neutral)),
            }
            : this;
}
