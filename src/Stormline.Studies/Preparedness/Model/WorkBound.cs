using Stormline.Optimization.Linear;

namespace Stormline.Studies.Preparedness.Model;

/// <summary>
/// A bound on a storm's loss in a few rows, for storms too large to model step by step. By any step the crews have
/// done no more than their hours of work, which can have brought back no more than <see cref="RepairPrices"/> allows.
/// The units can serve no more than the energy that they hold. Regions, limits and switching are left out.
/// </summary>
internal sealed class WorkBound
{
    private const int MostTangents = 16;

    private readonly Outage outage;
    private readonly StormRules rules;
    private readonly double worthPerKw;

    // By step: the loss with no end of crews, and what PV could save.
    private readonly double[] leastLoss;
    private readonly double[] solarWorth;

    // By price, the loss of a step with all its work paid for, at the least and the greatest level of load.
    private readonly (double Price, double Low, double High)[] paid;
    private readonly (double Low, double High) levels;

    /// <param name="topPriority">Loads above it count at it, so that no kWh from a unit is worth more.</param>
    private WorkBound(Outage outage, double topPriority)
    {
        (this.outage, rules) = (outage, outage.Rules);
        worthPerKw = rules.WorthPerKw(topPriority);
        var worth = StormLoads.ByZone(rules, load =>
            Math.Min(outage.Loads.Worth[load], worthPerKw * Math.Max(0, outage.Loads.Kw[load]))
        );
        levels = (outage.Levels.Min(), outage.Levels.Max());
        var (low, high) = (Prices(levels.Low), Prices(levels.High));
        var scratch = new double[worth.Length];
        var (lines, loads) = (rules.LineOutPerStep * outage.Faults.Length, worth.Sum());
        paid = Array.ConvertAll(high.Falling, price =>
            (
                price,
                lines + (levels.Low * loads) - low.Surplus(price, scratch),
                lines + (levels.High * loads) - high.Surplus(price, scratch)
            )
        );
        leastLoss = LossWithNoEndOfCrews(worth);
        var forms = rules.Units.Any(rules.Zones.CanForm);
        var solarKw = rules.Units.OfType<SolarUnit>().Where(unit => forms || unit.ServesOwnBus).Sum(unit => unit.Kw);
        solarWorth = Array.ConvertAll(outage.Sun, sun => worthPerKw * sun * solarKw);

        RepairPrices Prices(double level) =>
            new(outage, rules.Zones.Dominators, Array.ConvertAll(worth, zone => level * zone));
    }

    /// <returns>A variable that is no more than the storm's loss under the plan.</returns>
    public static Expression Add(LinearModel model, Outage outage, StagingTerms staging)
    {
        var (rules, loss) = (outage.Rules, model.Continuous());
        var crews = Expression.Sum(staging.HasCrew.SelectMany(region => region));
        var (fewest, most) = (rules.Regions.Fewest, rules.Regions.Most);
        var counts = Enumerable
            .Range(0, MostTangents + 1)
            .Select(rung => (int)Math.Round(Math.Pow(most - fewest + 1, (double)rung / MostTangents)) + fewest - 1)
            .Distinct()
            .ToList();
        var priorities = rules.Priorities.DefaultIfEmpty(1).Order().ToList();
        foreach (var priority in new[] { priorities[priorities.Count / 2], priorities[^1] }.Distinct())
        {
            var bound = new WorkBound(outage, priority);
            var saved = bound.MostSavedByUnits(staging);
            foreach (var (constant, slope) in counts.Select(bound.Tangent))
            {
                model.Require(loss >= constant - (slope * crews) - saved);
            }
        }

        return loss;
    }

    // Each step's bound is linear in the crews, at the price that is best for this many. PV can be stored, so its
    // worth is taken from the sum, which stops at the step where it is greatest.
    private (double Constant, double Slope) Tangent(int crews)
    {
        (double Constant, double Slope) sum = (0, 0);
        var (best, lastUnsupplied) = (sum, Array.LastIndexOf(outage.HasSupply, false));
        for (var step = 0; step < outage.Steps; step++)
        {
            (double Constant, double Slope) own = (leastLoss[step], 0);
            var (worked, level) = (step - outage.FirstRepairStep, outage.Levels[step]);

            // The least loss is concave in the level, so it lies above the chord.
            var high = levels.High > levels.Low ? (level - levels.Low) / (levels.High - levels.Low) : 1;
            foreach (var at in worked > 0 ? paid : [])
            {
                var constant = at.Low + (high * (at.High - at.Low));
                if (constant - (at.Price * worked * crews) > own.Constant - (own.Slope * crews))
                {
                    own = (constant, at.Price * worked);
                }
            }

            if (worked > 0 && step > lastUnsupplied && own == (0, 0))
            {
                break;
            }

            sum = (sum.Constant + own.Constant - solarWorth[step], sum.Slope + own.Slope);
            best = sum.Constant - (sum.Slope * crews) > best.Constant - (best.Slope * crews) ? sum : best;
        }

        return best;
    }

    private double[] LossWithNoEndOfCrews(double[] worth)
    {
        var (lines, dark, wholeAt) = (new double[outage.Steps], new double[outage.Steps], new int[worth.Length]);
        foreach (var fault in outage.Faults)
        {
            var done = Math.Min(outage.Steps, outage.FirstRepairStep + fault.WorkSteps);
            wholeAt[fault.Zone] = Math.Max(wholeAt[fault.Zone], done);
            Spread(lines, fault.FailedStep, done, rules.LineOutPerStep);
        }

        var backAt = ZoneTree.Cheapest(rules.Zones, wholeAt[0], (step, arc) => Math.Max(step, wholeAt[arc.To])).Cost;
        for (var zone = 0; zone < worth.Length; zone++)
        {
            Spread(dark, Math.Max(0, outage.LostAt[zone]), Math.Min(outage.Steps, backAt[zone]), worth[zone]);
        }

        var all = worth.Sum();
        var unfed = dark.Zip(outage.HasSupply, (beyondFaults, hasSupply) => hasSupply ? beyondFaults : all);
        return [.. unfed.Select((atPeak, step) => lines[step] + (outage.Levels[step] * atPeak))];

        static void Spread(double[] bySteps, double from, double until, double amount)
        {
            for (var step = from; step < until; step++)
            {
                bySteps[(int)step] += amount;
            }
        }
    }

    // A battery can be filled from the substation before the storm cuts it off, and again before a loss of supply.
    private Expression MostSavedByUnits(StagingTerms staging)
    {
        var (fuel, worthPerKwh) = (rules.Request.Fuel, worthPerKw / rules.StepHours);
        var perLitre = (worthPerKwh / (fuel.LitresPerKwh + fuel.LitresPerRatedKwHour)) - rules.Costs.FuelBurntPerLitre;
        var fills = outage.HasSupply.Contains(false) ? 2 : 1;
        return Expression.Sum(
            rules.Units.Select(
                (unit, index) =>
                    unit is BatteryUnit { Battery: var battery }
                        ? fills * worthPerKwh * FullKwh(battery) * staging.Present[index]
                        : Math.Max(0, perLitre) * staging.FuelLitres[index]
            )
        );

        static double FullKwh(Equipment.Battery battery) => (battery with { StartKwh = battery.Kwh }).UsableKwh;
    }
}
