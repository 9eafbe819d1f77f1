using MathNet.Numerics.Distributions;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Poles;

/// <summary>What a storm does to a line that stands on one pole type.</summary>
internal sealed record LineDamage(int PoleType, int FailedHour, double RepairHours, int PolesDown);

/// <summary>
/// Puts a line through a storm once for each pole type. A pole's strength rank and gusts are drawn once and shared
/// among the types, so a stronger type never fails where a weaker one stands.
/// </summary>
/// <param name="wiresAndTrees">
/// Brings down a span whatever its pole, so that hardening does not help against it.
/// </param>
internal sealed class DamageModel(IReadOnlyList<IFragility> poleTypes, IFragility? wiresAndTrees, RepairOptions repair)
{
    private const int Never = int.MaxValue;

    /// <summary>One entry for each pole type on which the line fails.</summary>
    public List<LineDamage> Draw(int poles, double spanFt, WindHistory wind, Random random)
    {
        var hoursPerPole = repair.DrawHoursPerPole(random);
        Span<(int FirstHour, int Poles, int Spans)> down = stackalloc (int, int, int)[poleTypes.Count];
        Span<double> poleMph = stackalloc double[poleTypes.Count];
        var gustsMph = new double[wind.Hours];
        down.Fill((Never, 0, 0));

        for (var pole = 0; pole < poles; pole++)
        {
            var (poleRank, wireRank) = (random.NextNormal(), random.NextNormal());
            var wireMph = wiresAndTrees?.FailureGustMph(wireRank, spanFt) ?? double.PositiveInfinity;
            var weakestMph = wireMph;
            for (var type = 0; type < poleTypes.Count; type++)
            {
                poleMph[type] = poleTypes[type].FailureGustMph(poleRank, spanFt);
                weakestMph = Math.Min(weakestMph, poleMph[type]);
            }

            if (DrawGusts(wind, weakestMph, random, gustsMph) < weakestMph)
            {
                continue;
            }

            var wireHour = FirstHourAbove(gustsMph, wireMph);
            for (var type = 0; type < poleTypes.Count; type++)
            {
                var poleHour = FirstHourAbove(gustsMph, poleMph[type]);
                down[type].FirstHour = Math.Min(down[type].FirstHour, Math.Min(poleHour, wireHour));
                down[type].Poles += poleHour != Never ? 1 : 0;
                down[type].Spans += poleHour == Never && wireHour != Never ? 1 : 0;
            }
        }

        var damage = new List<LineDamage>();
        for (var type = 0; type < poleTypes.Count; type++)
        {
            if (down[type] is (not Never and var hour, var polesDown, var spansDown))
            {
                damage.Add(
                    new LineDamage(type, hour, hoursPerPole * (polesDown + (repair.WireShare * spansDown)), polesDown)
                );
            }
        }

        return damage;
    }

    // Returns the highest gust. Most draws could not harm the pole even in the worst hour, and skip the costly
    // quantile.
    private static double DrawGusts(WindHistory wind, double weakestMph, Random random, double[] gustsMph)
    {
        var harmlessShare = Normal.CDF(wind.PeakGustMph, wind.GustSpread * wind.PeakGustMph, weakestMph);
        var highestMph = 0.0;
        for (var hour = 0; hour < gustsMph.Length; hour++)
        {
            var share = random.NextDouble();
            gustsMph[hour] =
                share < harmlessShare
                    ? 0
                    : wind.GustsMph[hour] * (1 + (wind.GustSpread * StandardNormal.Quantile(share)));
            highestMph = Math.Max(highestMph, gustsMph[hour]);
        }

        return highestMph;
    }

    private static int FirstHourAbove(double[] gustsMph, double failureMph)
    {
        var hour = Array.FindIndex(gustsMph, gust => gust >= failureMph);
        return hour < 0 ? Never : hour;
    }
}
