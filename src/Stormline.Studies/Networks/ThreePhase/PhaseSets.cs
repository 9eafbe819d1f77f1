using System.Numerics;
using Stormline.Grid;

namespace Stormline.Studies.Networks.ThreePhase;

/// <summary>
/// Phases as the indexes 0, 1 and 2, and the balanced voltages that the linear model is taken around.
/// </summary>
internal static class PhaseSets
{
    private static readonly int[][] Members =
    [
        .. Enumerable
            .Range(0, 8)
            .Select(set => Enumerable.Range(0, 3).Where(phase => ((set >> phase) & 1) == 1).ToArray()),
    ];

    public static int[] Indexes(this Phases phases) => Members[(int)phases];

    public static Phases Only(int phase) => (Phases)(1 << phase);

    public static Complex Nominal(int phase) => Complex.FromPolarCoordinates(1, -2 * Math.PI * phase / 3);

    /// <summary>By phase, an even share of the power.</summary>
    public static Complex[] Spread(this Phases phases, Complex kva) =>
        [.. Enumerable.Range(0, 3).Select(phase => phases.HasFlag(Only(phase)) ? kva / phases.Indexes().Length : 0)];
}
