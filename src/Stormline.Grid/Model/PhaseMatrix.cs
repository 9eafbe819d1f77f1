using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Grid;

/// <summary>Matrices with a row and a column for each conductor.</summary>
internal static class PhaseMatrix
{
    public static Matrix<Complex> Of(int size, Func<int, int, Complex> entry) =>
        Matrix<Complex>.Build.Dense(size, size, entry);

    /// <summary>The matrix of transposed conductors with these positive- and zero-sequence values.</summary>
    public static Matrix<Complex> FromSequence(int size, Complex positive, Complex zero) =>
        Of(size, (row, column) => (zero - positive) / 3 + (row == column ? positive : 0));

    /// <summary>What each phase sees under balanced flow: the mean self impedance less the mean mutual one.</summary>
    public static Complex PositiveSequence(this Matrix<Complex> matrix)
    {
        var size = Math.Min(matrix.RowCount, 3);
        var (self, all) = (
            matrix.SubMatrix(0, size, 0, size).Trace(),
            matrix.SubMatrix(0, size, 0, size).RowSums().Sum()
        );
        return size == 1 ? self : (self - (all - self) / (size - 1)) / size;
    }

    /// <summary>Kron reduction: takes out a conductor that is grounded at both ends.</summary>
    public static Matrix<Complex> Eliminate(this Matrix<Complex> matrix, int conductor) =>
        Of(matrix.RowCount - 1, (row, column) =>
        {
            var (i, j) = (row < conductor ? row : row + 1, column < conductor ? column : column + 1);
            return matrix[i, j] - matrix[i, conductor] * matrix[conductor, j] / matrix[conductor, conductor];
        });

    public static bool IsFinite(this Matrix<Complex> matrix) => matrix.Enumerate().All(Complex.IsFinite);
}
