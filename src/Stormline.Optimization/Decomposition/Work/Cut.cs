using System.Text.Json.Serialization;
using Stormline.Optimization.Linear;
using Stormline.Optimization.TwoStage;

namespace Stormline.Optimization.Decomposition.Work;

/// <summary>
/// For every plan x, Constant + Slopes × x is at most the part's cost; or at most 0, if x is to be feasible.
/// </summary>
internal sealed record Cut(
    Part Part,
    double Constant,
    [property: JsonConverter(typeof(PackedArray<int>))] int[] Variables,
    [property: JsonConverter(typeof(PackedArray<double>))] double[] Slopes,
    bool IsFeasibility
)
{
    /// <summary>For how many rounds it has had no weight in the master problem.</summary>
    public int Idle { get; init; }

    public Expression On(IReadOnlyList<Expression> firstStage) =>
        Expression.Dot(Variables.Zip(Slopes, (variable, slope) => new Term(variable, slope)), firstStage) + Constant;

    public double At(IReadOnlyList<double> point) =>
        Constant + Variables.Select((variable, i) => Slopes[i] * point[variable]).Sum();
}

/// <param name="Cost">The part's relaxed cost at the point. Null where the point is infeasible.</param>
internal sealed record CutAtPoint(Cut Cut, double? Cost);
