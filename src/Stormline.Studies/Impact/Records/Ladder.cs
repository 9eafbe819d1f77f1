using MathNet.Numerics.Distributions;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Studies.Impact.Records;

/// <param name="HoursToTenth">For each of <see cref="Ladder.CrewRates"/>.</param>
internal sealed record MeanOutage(double PeakOutShare, double[] HoursToTenth);

/// <summary>The feeder's outage from trees alone, and from wind alone. Both rise with the number.</summary>
internal sealed record Rung(int Number, MeanOutage ByTrees, MeanOutage ByWind);

/// <summary>
/// The feeder's outage at each level of tree damage. A level is the probit of the share of line that falls, so one
/// ladder serves for every wind and every curve, and a fit need simulate nothing more.
/// </summary>
internal sealed class Ladder(IReadOnlyList<Rung> rungs)
{
    public const int Rungs = 29;

    private const double LowestLevel = -4.5;
    private const double LevelStep = 0.25;

    // Too weak to break a pole, so that all the damage is the trees'.
    private const double MildGustMph = 30;
    private const double GustStepMph = 6;
    private const int Draws = 6;

    /// <summary>For each thousand customers, each twice the last.</summary>
    public static IReadOnlyList<double> CrewRates { get; } = [.. Enumerable.Range(-5, 11).Select(n => Math.Pow(2, n))];

    /// <param name="shape">A wind that rises and falls as those of the record do.</param>
    public static Rung Climb(ImpactCase input, WindHistory shape, int number)
    {
        var replayer = new Replayer(input);
        var shareDown = Normal.CDF(0, 1, LowestLevel + (number * LevelStep));
        return new Rung(
            number,
            Outage(MildGustMph, input.Request.Poles.TreeFalls.GustMph(shareDown) / MildGustMph),
            Outage(MildGustMph + (number * GustStepMph), severity: 0)
        );

        MeanOutage Outage(double peakMph, double severity)
        {
            var gusts = shape.GustsMph.Select(gust => gust * peakMph / shape.PeakGustMph);
            var wind = new WindHistory([.. gusts], shape.GustSpread);
            var draws = Enumerable
                .Range(number * Draws, Draws)
                .Select(draw => replayer.Copies(wind, severity, double.PositiveInfinity, draw))
                .ToList();
            var impacts = CrewRates
                .Select(rate => new Aftermath(input.Built, input.Request.Crews! with { PerThousandCustomers = rate }))
                .Select(aftermath => draws.ConvertAll(copies => aftermath.Of(copies).Impact))
                .ToList();
            return new MeanOutage(
                impacts[0].Average(impact => impact.PeakOutShare),
                [.. impacts.Select(atRate => atRate.Average(impact => impact.HoursToTenth))]
            );
        }
    }

    /// <summary>Trees and the wind itself are taken to put customers out independently.</summary>
    public double ShareAt(double level, double gustMph)
    {
        var (byTrees, byWind) = At(level, gustMph, outage => outage.PeakOutShare);
        return byTrees + ((1 - byTrees) * byWind);
    }

    /// <summary>The same crews mend both kinds of damage, so the waits for them add up, and no other hours do.</summary>
    /// <param name="rate">A place in <see cref="CrewRates"/>.</param>
    public double HoursToTenthAt(double level, double gustMph, int rate)
    {
        var unqueued = At(level, gustMph, outage => outage.HoursToTenth[^1]);
        var (byTrees, byWind) = At(level, gustMph, outage => outage.HoursToTenth[rate]);
        return byTrees + byWind - Math.Min(unqueued.ByTrees, unqueued.ByWind);
    }

    private (double ByTrees, double ByWind) At(double level, double gustMph, Func<MeanOutage, double> value)
    {
        var (low, high, part) = Around((level - LowestLevel) / LevelStep);
        var byTrees = double.Lerp(value(low.ByTrees), value(high.ByTrees), part);
        (low, high, part) = Around((gustMph - MildGustMph) / GustStepMph);
        return (byTrees, double.Lerp(value(low.ByWind), value(high.ByWind), part));
    }

    private (Rung Low, Rung High, double Part) Around(double place)
    {
        place = Math.Clamp(place, 0, Rungs - 1);
        var below = Math.Min((int)place, Rungs - 2);
        return (rungs[below], rungs[below + 1], place - below);
    }
}
