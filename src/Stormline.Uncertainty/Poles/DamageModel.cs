using MathNet.Numerics.Distributions;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Poles;

/// <summary>An overhead line. A short piece of a longer run may have no pole of its own.</summary>
/// <param name="SpanFt">The length of wire that each pole carries.</param>
/// <param name="Trees">The share of its length within reach of trees.</param>
/// <param name="PoleTypes">The poles to try it on.</param>
internal sealed record OverheadLine(
    int Poles,
    double SpanFt,
    double LengthFt,
    double Trees,
    IReadOnlyList<IFragility> PoleTypes
);

/// <summary>What a storm does to a line that stands on one pole type.</summary>
/// <param name="PoleType">Its place in <see cref="OverheadLine.PoleTypes"/>.</param>
/// <param name="SpansDown">With the span of each broken pole.</param>
internal sealed record LineDamage(int PoleType, int FailedHour, double RepairHours, int PolesDown, int SpansDown);

/// <summary>
/// Puts a line through a storm once for each pole type. A pole's strength rank, gusts and trees are drawn once and
/// shared among the types, so a stronger type never fails where a weaker one stands.
/// </summary>
/// <param name="wires">Brings down a pole's span and leaves the pole, so that hardening does not help.</param>
internal sealed class DamageModel(TreeFalls trees, IFragility? wires, RepairOptions repair)
{
    private const int Never = int.MaxValue;

    public double DrawSeverity(Random random) => trees.DrawSeverity(random);

    /// <summary>One entry for each pole type on which the line fails.</summary>
    public IReadOnlyList<LineDamage> Draw(OverheadLine line, WindHistory wind, double severity, QuickRandom random)
    {
        var repairRank = random.NextShare();
        var treeShare = line.Trees > 0 ? trees.ShareDown(severity * wind.PeakGustMph) : 0;

        // Each chance is in proportion to length, so that it does not matter how a run is cut into lines.
        var stretches = Math.Max(1, (int)Math.Ceiling((line.LengthFt / TreeFalls.StretchFt) - 1e-6));
        var stretchReach = line.Trees * (1 - trees.PoleShare) * line.LengthFt / (stretches * TreeFalls.StretchFt);
        var poleReach = line.Trees * trees.PoleShare * line.SpanFt / TreeFalls.StretchFt;

        Span<Tally> down = stackalloc Tally[line.PoleTypes.Count];
        down.Fill(new Tally(Never, 0, 0));
        for (var stretch = 0; stretch < stretches; stretch++)
        {
            if (TreeHour(stretchReach) is not Never and var hour)
            {
                foreach (ref var tally in down)
                {
                    tally = tally.With(poleHour: Never, wireHour: hour);
                }
            }
        }

        for (var pole = 0; pole < line.Poles; pole++)
        {
            var (rank, wireShare, luck) = (
                StandardNormal.Quantile(random.NextShare()),
                random.NextShare(),
                random.NextShare()
            );
            var treeHour = TreeHour(poleReach);
            var wireHour = wires is null
                ? Never
                : WindHour(wind, wires.FailureGustMph(StandardNormal.Quantile(wireShare), line.SpanFt), luck);
            for (var type = 0; type < down.Length; type++)
            {
                var windHour = WindHour(wind, line.PoleTypes[type].FailureGustMph(rank, line.SpanFt), luck);
                down[type] = down[type].With(Math.Min(windHour, treeHour), wireHour);
            }
        }

        List<LineDamage>? damage = null;
        for (var type = 0; type < down.Length; type++)
        {
            if (down[type] is (not Never and var hour, var poles, var spans))
            {
                var repairHours = repair.HoursPerPole(repairRank) * (poles + (repair.WireShare * spans));
                var spansDown = Math.Min(poles + spans, Math.Max(line.Poles, stretches));
                (damage ??= []).Add(new LineDamage(type, hour, repairHours, poles, spansDown));
            }
        }

        return damage ?? (IReadOnlyList<LineDamage>)[];

        int TreeHour(double reach) =>
            random.NextShare() / reach is var share && share < treeShare
                ? FirstHourAbove(wind, Math.Min(trees.GustMph(share) / severity, wind.PeakGustMph))
                : Never;
    }

    // Each hour has its own gust. One uniform draw, the luck, stands for them all: the part fails in the hour by which
    // its chance of failing has passed that draw.
    private static int WindHour(WindHistory wind, double failureMph, double luck)
    {
        if (wind.GustSpread == 0)
        {
            return FirstHourAbove(wind, failureMph);
        }

        // Most parts would stand even if every hour were the worst, which Chernoff's bound shows cheaply.
        var margin = ((failureMph / wind.PeakGustMph) - 1) / wind.GustSpread;
        if (margin > 0 && luck > wind.Hours * Math.Exp(-margin * margin / 2) / 2)
        {
            return Never;
        }

        var stands = 1.0;
        for (var hour = 0; hour < wind.Hours; hour++)
        {
            stands *= wind.GustsMph[hour] > 0 ? Normal.CDF(1, wind.GustSpread, failureMph / wind.GustsMph[hour]) : 1;
            if (1 - stands > luck)
            {
                return hour;
            }
        }

        return Never;
    }

    private static int FirstHourAbove(WindHistory wind, double failureMph)
    {
        for (var hour = 0; hour < wind.Hours; hour++)
        {
            if (wind.GustsMph[hour] >= failureMph)
            {
                return hour;
            }
        }

        return Never;
    }

    /// <param name="Spans">Those that fell with no pole.</param>
    private readonly record struct Tally(int FirstHour, int Poles, int Spans)
    {
        public Tally With(int poleHour, int wireHour) =>
            new(
                Math.Min(FirstHour, Math.Min(poleHour, wireHour)),
                Poles + (poleHour != Never ? 1 : 0),
                Spans + (poleHour == Never && wireHour != Never ? 1 : 0)
            );
    }
}
