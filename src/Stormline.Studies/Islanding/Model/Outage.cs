using MathNet.Numerics.Distributions;
using Stormline.Inputs;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Islanding.Model;

/// <summary>A source's output in each step that is planned.</summary>
/// <param name="Kw">What the plan counts on.</param>
/// <param name="Wind">Null for a source whose output is certain.</param>
internal sealed record Supply(string Name, double[] Kw, WindForecast? Wind);

internal sealed record WindForecast(double[] MeanKw, double[] StdKw);

/// <summary>The steps that may still come, given that the outage has reached the first of them.</summary>
/// <param name="FirstStep">The user's number for step 0.</param>
/// <param name="Ends">The probability that each step is the last.</param>
/// <param name="Levels">The share of their kW that the loads ask for.</param>
internal sealed record Outage(int FirstStep, double[] Ends, double[] Levels, IReadOnlyList<Supply> Supplies)
{
    public int Steps => Ends.Length;

    /// <summary>The probability that the outage lasts to each step or beyond.</summary>
    public double[] Reaches { get; } = [.. Ends.Select((_, step) => step == 0 ? 1 : Ends.Skip(step).Sum())];

    public static Outage Read(IslandingRequest request)
    {
        var errors = new InputErrors();
        var given = request.DurationProbabilities;
        var passed = request.Replan.Step - 1;
        var ends = errors.Try(() => Probabilities.Normalize(given, "$.durationProbabilities"))?.Skip(passed).ToArray();
        if (ends is not null && ends.Sum() == 0)
        {
            errors.Add(
                "$.replan.step",
                $"The duration probabilities give the outage no chance of reaching step {request.Replan.Step}."
            );
            throw errors.ToException();
        }

        // Steps after the longest possible outage need no plan.
        var steps = ends is null ? 0 : Array.FindLastIndex(ends, probability => probability > 0) + 1;
        double[] Series(IReadOnlyList<double> values, string place)
        {
            if (values.Count == 1 || values.Count == given.Count || values.Count == given.Count - passed)
            {
                return
                [
                    .. Enumerable
                        .Range(0, steps)
                        .Select(step => values.Count == 1 ? values[0] : values[^(given.Count - passed - step)]),
                ];
            }

            var orLeft = passed > 0 ? $", one for each of the {given.Count - passed} that are left," : "";
            errors.Add(
                place,
                $"There are {values.Count} values. Give one for each of the {given.Count} steps{orLeft} "
                    + "or one for all."
            );
            return new double[steps];
        }

        var levels = Series(request.Loads.Levels, "$.loads.levels");
        var supplies = request
            .Sources.Select(
                (source, index) =>
                    errors.Try(() => SupplyOf(source, $"$.sources[{index}]", request.WindReliability, Series))
            )
            .ToList();
        errors.ThrowIfAny();
        var left = ends!.Sum();
        return new Outage(
            request.Replan.Step,
            [.. ends![..steps].Select(probability => probability / left)],
            levels,
            supplies!
        );
    }

    private static Supply SupplyOf(
        SourceOptions source,
        string place,
        double reliability,
        Func<IReadOnlyList<double>, string, double[]> series
    )
    {
        var name = source.Name ?? source.Bus;
        switch (source)
        {
            case { AvailableKw: { } available, ForecastKw: null, ErrorStdKw: null, ErrorMeanKw: null }:
                return new Supply(name, series(available, $"{place}.availableKw"), null);
            case { AvailableKw: null, ForecastKw: { } forecast }:
                var bias = series(source.ErrorMeanKw ?? [0], $"{place}.errorMeanKw");
                var wind = new WindForecast(
                    [.. series(forecast, $"{place}.forecastKw").Zip(bias, (kw, error) => kw + error)],
                    series(source.ErrorStdKw ?? [0], $"{place}.errorStdKw")
                );

                // The reliable quantile (12).
                var deviations = Normal.InvCDF(0, 1, reliability);
                return new Supply(
                    name,
                    [.. wind.MeanKw.Zip(wind.StdKw, (mean, std) => Math.Max(0, mean - (deviations * std)))],
                    wind
                );
            default:
                throw new InputException(place, "A source has either availableKw, or forecastKw with its errorStdKw.");
        }
    }
}
