namespace Stormline.Uncertainty.Mixtures;

/// <summary>A joint distribution that stays a mixture of Gaussians under conditioning and under sums.</summary>
internal sealed record GaussianMixture(IReadOnlyList<Component> Components)
{
    /// <summary>Scales the weights to sum to 1, in logarithms, as a surprise makes every density underflow.</summary>
    public static GaussianMixture Normalised(IReadOnlyList<Component> components)
    {
        var total = LogSumExp([.. components.Select(component => component.LogWeight)]);
        return new([.. components.Select(component => component with { LogWeight = component.LogWeight - total })]);
    }

    public static double LogSumExp(double[] logs)
    {
        var largest = logs.Max();
        return largest + Math.Log(logs.Sum(log => Math.Exp(log - largest)));
    }

    public double[] Mean()
    {
        var mean = new double[Components[0].Mean.Length];
        foreach (var component in Components)
        {
            Lanes.AddScaled(mean, Math.Exp(component.LogWeight), component.Mean);
        }

        return mean;
    }

    /// <summary>The later variables, given the values of the first ones.</summary>
    public GaussianMixture Given(double[] first) =>
        Normalised([.. Components.Select(component => component.Given(first))]);

    /// <summary>The later variables, given those of the first ones that are known.</summary>
    public GaussianMixture GivenSome(IReadOnlyList<double?> first)
    {
        double[] known = [.. first.OfType<double>()];
        if (known.Length == first.Count)
        {
            return Given(known);
        }

        var kept = Enumerable
            .Range(0, Components[0].Mean.Length)
            .Where(j => j >= first.Count || first[j] is not null)
            .ToList();
        return Normalised([.. Components.Select(component => component.Marginal(kept).Given(known))]);
    }

    /// <summary>The distribution of a weighted sum of the first variables.</summary>
    public ScalarMixture Sum(double[] coefficients) =>
        new([.. Components.Select(component => component.Sum(coefficients))]);
}
