namespace Stormline.Optimization.Linear;

/// <summary>A column of a <see cref="LinearModel"/>.</summary>
internal sealed record Variable(double Lower, double Upper, bool IsInteger)
{
    public static Variable Binary { get; } = new(0, 1, true);

    public bool IsBinary => IsInteger && Lower >= 0 && Upper <= 1;
}

/// <summary>A coefficient on the variable with this index.</summary>
internal readonly record struct Term(int Index, double Coefficient);

/// <summary>Lower ≤ the sum of the terms ≤ Upper.</summary>
internal sealed record Row(IReadOnlyList<Term> Terms, double Lower, double Upper)
{
    public bool Holds(IReadOnlyList<double> values)
    {
        var sum = Terms.Sum(term => term.Coefficient * values[term.Index]);
        var tolerance = 1e-6 * Math.Max(1, Math.Abs(sum));
        return sum >= Lower - tolerance && sum <= Upper + tolerance;
    }
}
