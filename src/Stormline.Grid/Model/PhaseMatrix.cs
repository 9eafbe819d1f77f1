using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Grid;

/// <summary>Matrices with a row and a column for each conductor.</summary>
internal static class PhaseMatrix
{
    /// <summary>Gives a switch or a line of no length an admittance. It drops 0.1 mV at 1000 A.</summary>
    public const double SmallestOhms = 1e-7;

    public static Matrix<Complex> Of(int size, Func<int, int, Complex> entry) =>
        Matrix<Complex>.Build.Dense(size, size, entry);

    /// <summary>The matrix of transposed conductors with these positive- and zero-sequence values.</summary>
    public static Matrix<Complex> FromSequence(int size, Complex positive, Complex zero) =>
        Of(size, (row, column) => (zero - positive) / 3 + (row == column ? positive : 0));

    /// <summary>What each phase sees under balanced flow: the mean self impedance less the mean mutual one.</summary>
    public static Complex PositiveSequence(this Matrix<Complex> matrix)
    {
        var size = Math.Min(matrix.RowCount, 3);
        var phases = matrix.SubMatrix(0, size, 0, size);
        var (self, all) = (phases.Trace(), phases.RowSums().Sum());
        return size == 1 ? self : (self - (all - self) / (size - 1)) / size;
    }

    /// <summary>Kron reduction: takes out a conductor that is grounded at both ends.</summary>
    public static Matrix<Complex> Eliminate(this Matrix<Complex> matrix, int conductor) =>
        Of(matrix.RowCount - 1, (row, column) =>
        {
            var (i, j) = (row < conductor ? row : row + 1, column < conductor ? column : column + 1);
            return matrix[i, j] - matrix[i, conductor] * matrix[conductor, j] / matrix[conductor, conductor];
        });

    /// <summary>The inverse of an impedance, which may be zero.</summary>
    public static Matrix<Complex> Admittance(this Matrix<Complex> ohms) =>
        Of(ohms.RowCount, (i, j) => ohms[i, j] + (i == j ? SmallestOhms : 0)).Inverse();

    public static bool IsFinite(this Matrix<Complex> matrix) => matrix.Enumerate().All(Complex.IsFinite);
}
