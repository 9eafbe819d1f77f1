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

    /// <summary>
    /// What OpenDSS solves with, where that is not made of the sequence values. It remakes them only at certain points.
    /// </summary>
    public (Matrix<Complex> Impedance, Matrix<Complex> Capacitance)? Matrices { get; init; }

    /// <summary>Whether a matrix was given after the last sequence value.</summary>
    public bool IsByMatrix { get; init; }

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

    /// <summary>With the matrices made anew of the sequence values.</summary>
    public LineConstants Remade => this with { Matrices = null, IsByMatrix = false };

    // A sequence value leaves the matrices as they are.
    private LineConstants BySequence => this with { Matrices = (Impedance, Capacitance), IsByMatrix = false };

    public static bool IsSequenceValue(string property) =>
        property is "r1" or "x1" or "r0" or "x0" or "c1" or "c0" or "b1" or "b0";

    public static bool IsMatrix(string property) => property is "rmatrix" or "xmatrix" or "cmatrix";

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

    /// <summary>Applies a property that lines and line codes share, and passes over the others.</summary>
    public LineConstants With(Property property, double frequencyHz) =>
        property.Name switch
        {
            "r1" => BySequence with { Z1 = new(property.Number(), Z1.Imaginary) },
            "x1" => BySequence with { Z1 = new(Z1.Real, property.Number()) },
            "r0" => BySequence with { Z0 = new(property.Number(), Z0.Imaginary) },
            "x0" => BySequence with { Z0 = new(Z0.Real, property.Number()) },
            "c1" => BySequence with { C1 = property.Number(), HasOwnCapacitance = true },
            "c0" => BySequence with { C0 = property.Number(), HasOwnCapacitance = true },
            "b1" => BySequence with { C1 = Nanofarads(property, frequencyHz), HasOwnCapacitance = true },
            "b0" => BySequence with { C0 = Nanofarads(property, frequencyHz), HasOwnCapacitance = true },
            "rmatrix" => ByMatrix(Merge(Impedance, property, (z, r) => new(r, z.Imaginary)), Capacitance),
            "xmatrix" => ByMatrix(Merge(Impedance, property, (z, x) => new(z.Real, x)), Capacitance),
            "cmatrix" => ByMatrix(Impedance, Merge(Capacitance, property, (_, c) => c)) with
            {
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

    private LineConstants ByMatrix(Matrix<Complex> impedance, Matrix<Complex> capacitance) =>
        this with
        {
            Matrices = (impedance, capacitance),
            IsByMatrix = true,
        };
}
