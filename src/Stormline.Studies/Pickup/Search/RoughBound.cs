using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Search;

/// <summary>A bound that needs no solver, and holds whether or not a plan spills.</summary>
internal static class RoughBound
{
    /// <summary>
    /// Each step serves no more than all units can give. And a CVaR is at least its mean, so the mean net load is at
    /// most the sum of the allowances so far.
    /// </summary>
    public static double Of(PickupCase study, Sample sample, Area island)
    {
        var renewables = island.Units.Where(unit => study.Units[unit].Rating is PickupRenewable).ToList();
        var firmKw = island.Units.Except(renewables).Sum(unit => study.Units[unit].Rating.Kw);
        return Enumerable.Range(0, study.Steps).Sum(step => Math.Min(ByPower(step), ByFrequency(step)));

        double ByPower(int step) =>
            BestValue(
                load => study.Radial.Loads[load].Kw,
                firmKw + study.RatingsIn<PickupRenewable>(island).Sum(unit => unit.ForecastKw[step])
            );

        double ByFrequency(int step) =>
            BestValue(
                load => sample.LoadKw(load, step).Average(),
                ((step + 1) * study.Request.FrequencyResponse * firmKw)
                    + renewables.Sum(unit => sample.UnitKw(unit, step).Average())
            );

        // A fractional knapsack.
        double BestValue(Func<int, double> kwOf, double roomKw)
        {
            var value = 0.0;
            var loads = island.Loads.Select(load => (Value: study.StepValue(load), Kw: kwOf(load)));
            foreach (var (worth, kw) in loads.OrderByDescending(load => load.Value / load.Kw))
            {
                var share = kw <= roomKw ? 1 : roomKw / kw;
                (value, roomKw) = (value + (share * worth), Math.Max(0, roomKw - kw));
            }

            return value;
        }
    }
}
