using System.Globalization;
using Stormline.Inputs;

namespace Stormline.Studies.Requests;

/// <summary>The one rule for probabilities that a user gives.</summary>
internal static class Probabilities
{
    private const double Tolerance = 0.001;

    /// <summary>Scales probabilities that sum to within 0.001 of 1 so that they sum to 1, and refuses others.</summary>
    public static double[] Normalize(IReadOnlyList<double> given, string place)
    {
        var sum = given.Sum();
        return Math.Abs(sum - 1) <= Tolerance + 1e-12
            ? [.. given.Select(probability => probability / sum)]
            : throw new InputException(
                place,
                string.Create(CultureInfo.InvariantCulture, $"The probabilities sum to {sum:0.######}, not 1.")
            );
    }
}
