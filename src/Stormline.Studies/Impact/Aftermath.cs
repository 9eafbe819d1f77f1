using Stormline.Studies.Storms;
using Stormline.Studies.Storms.Repairs;

namespace Stormline.Studies.Impact;

/// <summary>Takes a feeder from a storm's damage until its last customer is back.</summary>
internal sealed class Aftermath(BuiltFeeder feeder, RepairCrews? crews)
{
    private const double MinutesPerHour = 60;

    private readonly RepairQueue? queue = crews is null ? null : new(feeder.Network, crews, feeder.AddedSwitches);

    /// <param name="storm">With the failures of the poles that stand on the feeder, and no others.</param>
    public OutageCurve CurveOf(StormScenario storm)
    {
        var afterStormH = queue?.MendedHours(storm.Failures) ?? storm.Failures.Select(failure => failure.RepairH);
        return feeder.Supply.Through(
            storm.Failures,
            [.. afterStormH.Select(hours => storm.StormEndH + hours)],
            storm.StormEndH + (crews?.DelayHours ?? 0)
        );
    }

    /// <summary>The figures of the average feeder, among several that one storm damages each in its own way.</summary>
    public (StormImpact Impact, OutageCurve Curve) Of(params IReadOnlyList<StormScenario> copies)
    {
        var curve = copies is [var only] ? CurveOf(only) : OutageCurve.MeanOf([.. copies.Select(CurveOf)]);
        var impact = new StormImpact(
            copies[0].Name,
            copies[0].Probability,
            copies[0].Storm is { } summary ? Math.Round(summary.PeakGustMph, 1) : null,
            Math.Round(curve.PeakShare, 9),
            Total(failure => failure.PolesDown),
            Total(failure => failure.SpansDown),
            Total(failure => failure.RepairH),
            Math.Round(curve.HoursTo(0.5), 3),
            Math.Round(curve.HoursTo(0.1), 3),
            Math.Round(curve.HoursOut * MinutesPerHour * feeder.Supply.Customers, 3)
        );
        return (impact, curve);

        double Total(Func<LineFailure, double> of) => Math.Round(copies.Average(copy => copy.Failures.Sum(of)), 3);
    }
}
