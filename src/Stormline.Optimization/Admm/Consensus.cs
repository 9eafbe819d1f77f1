namespace Stormline.Optimization.Admm;

/// <summary>
/// The root mean squares of how far the parties are from the targets, and of how far the targets last moved.
/// </summary>
/// <param name="Rounding">How far the parties' integers are from their projections, while they are projected.</param>
internal sealed record Residuals(double Primal, double Dual, double? Rounding, double Penalty)
{
    public bool Within(double tolerance) => Primal <= tolerance && Dual <= tolerance && !(Rounding > tolerance);
}

/// <summary>
/// The coordinator's side of consensus ADMM. Each party holds copies of some shared values, which should be scaled to
/// about 1. The multipliers are unscaled, so the penalty may change between rounds.
/// </summary>
/// <param name="Shared">By party, which of the targets it holds copies of.</param>
/// <param name="Multipliers">By party, one for each of its copies.</param>
internal sealed record Consensus(int[][] Shared, double[] Targets, double[][] Multipliers, double Penalty)
{
    // The penalty moves by this factor when one residual is this many times the other.
    private const double PenaltyStep = 2;
    private const double Imbalance = 4;

    /// <summary>One for each round so far.</summary>
    public IReadOnlyList<Residuals> History { get; init; } = [];

    public static Consensus Start(int[][] shared, double[] targets, double penalty) =>
        new(shared, targets, Array.ConvertAll(shared, copies => new double[copies.Length]), penalty);

    /// <summary>All that one party is told.</summary>
    public Pull PullOn(int party) =>
        new(Array.ConvertAll(Shared[party], value => Targets[value]), Multipliers[party], Penalty);

    /// <summary>Averages the parties' copies, moves the multipliers, and adapts the penalty.</summary>
    public Consensus After(IReadOnlyList<double[]> copies, double? rounding = null)
    {
        var held = Shared
            .SelectMany((values, party) => values.Select((value, place) => (Value: value, Copy: copies[party][place])))
            .ToList();
        var byValue = held.ToLookup(each => each.Value, each => each.Copy);

        // The multipliers of a value sum to zero, so they drop out of its mean.
        var targets = Targets.Select((old, value) => byValue[value].DefaultIfEmpty(old).Average()).ToArray();
        var multipliers = Shared.Select(
            (values, party) =>
                values
                    .Select(
                        (value, place) =>
                            Multipliers[party][place] + (Penalty * (copies[party][place] - targets[value]))
                    )
                    .ToArray()
        );
        var primal = RootMeanSquare(held.Select(each => each.Copy - targets[each.Value]));
        var dual = RootMeanSquare(targets.Zip(Targets, (now, old) => now - old));
        var factor =
            primal > Imbalance * dual ? PenaltyStep
            : dual > Imbalance * primal ? 1 / PenaltyStep
            : 1;
        return new Consensus(Shared, targets, [.. multipliers], Penalty * factor)
        {
            History = [.. History, new Residuals(primal, dual, rounding, Penalty)],
        };
    }

    private static double RootMeanSquare(IEnumerable<double> values) =>
        Math.Sqrt(values.DefaultIfEmpty().Average(value => value * value));
}
