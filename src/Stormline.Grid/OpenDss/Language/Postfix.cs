using System.Globalization;

namespace Stormline.Grid.OpenDss;

/// <summary>
/// The postfix arithmetic that may stand for a number, as in <c>(8 1000 /)</c>. Angles are in degrees.
/// </summary>
internal static class Postfix
{
    private const double Degree = Math.PI / 180;

    /// <summary>The value, or null when the words are no calculation with exactly one result.</summary>
    public static double? Evaluate(IEnumerable<string> words)
    {
        var stack = new List<double>();
        foreach (var word in words)
        {
            if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            {
                stack.Add(number);
            }
            else if (Apply(word.ToLowerInvariant(), stack) is { } next)
            {
                stack = next;
            }
            else
            {
                return null;
            }
        }

        return stack is [var result] ? result : null;
    }

    private static List<double>? Apply(string operation, List<double> stack) =>
        (operation, stack) switch
        {
            ("pi", _) => [.. stack, Math.PI],
            ("swap", [.. var rest, var y, var x]) => [.. rest, x, y],
            ("rolldn", [.. var rest, var x]) => [x, .. rest],
            ("rollup", [var first, .. var rest]) => [.. rest, first],
            (_, [.. var rest, var x]) when Unary(operation, x) is { } value => [.. rest, value],
            (_, [.. var rest, var y, var x]) when Binary(operation, y, x) is { } value => [.. rest, value],
            _ => null,
        };

    private static double? Unary(string operation, double x) =>
        operation switch
        {
            "sqr" => x * x,
            "sqrt" => Math.Sqrt(x),
            "inv" => 1 / x,
            "ln" => Math.Log(x),
            "log10" => Math.Log10(x),
            "exp" => Math.Exp(x),
            "sin" => Math.Sin(x * Degree),
            "cos" => Math.Cos(x * Degree),
            "tan" => Math.Tan(x * Degree),
            "asin" => Math.Asin(x) / Degree,
            "acos" => Math.Acos(x) / Degree,
            "atan" => Math.Atan(x) / Degree,
            _ => null,
        };

    private static double? Binary(string operation, double y, double x) =>
        operation switch
        {
            "+" => y + x,
            "-" => y - x,
            "*" => y * x,
            "/" => y / x,
            "^" => Math.Pow(y, x),
            "atan2" => Math.Atan2(y, x) / Degree,
            _ => null,
        };
}
