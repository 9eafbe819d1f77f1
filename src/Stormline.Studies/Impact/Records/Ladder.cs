using MathNet.Numerics.Distributions;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Studies.Impact.Records;

/// <summary>The feeder's outage when trees bring down a certain share of the line that they reach.</summary>
/// <param name="HoursToTenth">For each of <see cref="Ladder.CrewRates"/>.</param>
internal sealed record Rung(int Number, double PeakOutShare, double[] HoursToTenth);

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
    private const int Draws = 6;

    /// <summary>For each thousand customers, each twice the last.</summary>
    public static IReadOnlyList<double> CrewRates { get; } = [.. Enumerable.Range(-5, 11).Select(n => Math.Pow(2, n))];

    /// <param name="shape">A wind that rises and falls as those of the record do.</param>
    public static Rung Climb(ImpactCase input, WindHistory shape, int number)
    {
        var wind = new WindHistory([.. shape.GustsMph.Select(gust => gust * MildGustMph / shape.PeakGustMph)], 0);
        var shareDown = Normal.CDF(0, 1, LowestLevel + (number * LevelStep));
        var severity = input.Request.Poles.TreeFalls.GustMph(shareDown) / MildGustMph;
        var replayer = new Replayer(input);
        var draws = Enumerable
            .Range(0, Draws)
            .Select(draw => replayer.Copies(wind, severity, double.PositiveInfinity, (number * Draws) + draw))
            .ToList();
        var impacts = CrewRates
            .Select(rate => new Aftermath(input.Built, input.Request.Crews! with { PerThousandCustomers = rate }))
            .Select(aftermath => draws.ConvertAll(copies => aftermath.Of(copies).Impact))
            .ToList();
        return new Rung(
            number,
            impacts[0].Average(impact => impact.PeakOutShare),
            [.. impacts.Select(atRate => atRate.Average(impact => impact.HoursToTenth))]
        );
    }

    public double ShareAt(double level) => At(level, rung => rung.PeakOutShare);

    /// <param name="rate">A place in <see cref="CrewRates"/>.</param>
    public double HoursToTenthAt(double level, int rate) => At(level, rung => rung.HoursToTenth[rate]);

    private double At(double level, Func<Rung, double> value)
    {
        var place = Math.Clamp((level - LowestLevel) / LevelStep, 0, Rungs - 1);
        var below = Math.Min((int)place, Rungs - 2);
        return double.Lerp(value(rungs[below]), value(rungs[below + 1]), place - below);
    }
}
