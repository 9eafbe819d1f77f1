using Stormline.Optimization.Linear;

namespace Stormline.Optimization.Admm;

/// <summary>The terms of an augmented Lagrangian that draw some values to their targets.</summary>
internal sealed record Pull(double[] Targets, double[] Multipliers, double Penalty)
{
    // The solvers have no quadratic objective. The square is exact at these distances, and straight between them.
    private static readonly double[] Kinks = [0, 0.001, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 3];

    /// <summary>The sum of multiplier × distance + penalty / 2 × distance², for a model that minimises it.</summary>
    public Expression Cost(LinearModel model, IReadOnlyList<Expression> values) =>
        Expression.Sum(
            values.Select(
                (value, index) =>
                {
                    var (above, below) = (Pieces(model), Pieces(model));
                    var distance = Expression.Sum(above) - Expression.Sum(below);
                    model.Add(distance.EqualTo(value - Targets[index]));
                    var square = Expression.Sum(
                        above.Select((piece, kink) => (Kinks[kink] + Kinks[kink + 1]) * (piece + below[kink]))
                    );
                    return (Multipliers[index] * distance) + (Penalty / 2 * square);
                }
            )
        );

    private static Expression[] Pieces(LinearModel model) =>
        [
            .. Enumerable
                .Range(1, Kinks.Length - 1)
                .Select(kink =>
                    kink == Kinks.Length - 1 ? model.Continuous() : model.Continuous(0, Kinks[kink] - Kinks[kink - 1])
                ),
        ];
}
