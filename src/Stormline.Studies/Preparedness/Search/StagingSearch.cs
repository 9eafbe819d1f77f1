using System.Diagnostics;
using Stormline.Studies.Preparedness.Model;

namespace Stormline.Studies.Preparedness.Search;

/// <summary>Tries small changes to a plan's crews, units and fuel, and keeps each that its appraisal favours.</summary>
internal sealed class StagingSearch(StormRules rules, Appraiser appraiser, StagingVariables variables, Random random)
{
    private const int LeastFailures = 60;
    private const int FailuresPerChoice = 8;

    private readonly int[] choices = [.. Enumerable.Range(0, rules.Units.Length).Where(variables.IsChoice)];

    /// <summary>Ends when the time is up, or when many changes in a row have failed.</summary>
    public Staging Run(Staging start, double seconds, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var (best, seen) = (appraiser.Of(start), new HashSet<string>());
        var mostFailures = LeastFailures + (FailuresPerChoice * (choices.Length + rules.Regions.All.Count));
        for (
            var failures = 0;
            failures < mostFailures && clock.Elapsed.TotalSeconds < seconds && !cancellation.IsCancellationRequested;
            failures++
        )
        {
            var plan = best.Staging.Copy();
            Change(plan, best);
            var values = variables.ToPlan(plan);
            if (
                variables.FirstStage.Allows(values)
                && seen.Add(string.Join(' ', values))
                && appraiser.Of(variables.ToStaging(values)) is var tried
                && tried.Cost < best.Cost - (1e-9 * Math.Abs(best.Cost))
            )
            {
                (best, failures) = (tried, 0);
            }
        }

        return best.Staging;
    }

    private void Change(Staging plan, Appraisal now)
    {
        var move = choices.Length == 0 ? 0 : random.Next(6);
        if (move == 0)
        {
            ChangeCrews(plan.Crews);
            return;
        }

        var staged = Array.FindAll(choices, unit => plan.Present[unit]);
        var unit = move <= 2 && staged.Length > 0 ? Any(staged) : Any(choices);
        if (!plan.Present[unit])
        {
            Stage(plan, unit, now);
        }
        else if (rules.Units[unit].Fleet is not null && (rules.Units[unit] is BatteryUnit || random.Next(4) == 0))
        {
            (plan.Present[unit], plan.DeliveredLitres[unit]) = (false, 0);
        }
        else
        {
            Refuel(plan, unit, now);
        }
    }

    // Hires some, sends some home, or moves some between regions.
    private void ChangeCrews(int[] crews)
    {
        var (to, from) = (random.Next(-1, crews.Length), random.Next(-1, crews.Length));
        var regions = rules.Regions;
        var most = Math.Min(
            to < 0 ? crews.Sum() - regions.Fewest : regions.All[to].Max - crews[to],
            from < 0 ? regions.Most - crews.Sum() : crews[from] - regions.All[from].Min
        );
        var count = most > 0 ? (int)Math.Round(Math.Pow(most, random.NextDouble() * random.NextDouble())) : 0;
        foreach (var (region, change) in new[] { (to, count), (from, -count) }.Where(side => side.Item1 >= 0))
        {
            crews[region] += change;
        }
    }

    // What is in its way goes home: the unit at its site, and most often the least useful of its kind.
    private void Stage(Staging plan, int unit, Appraisal now)
    {
        while (plan.Rivals(rules, unit) is [_, ..] rivals)
        {
            var rival = random.Next(3) == 0 ? Any(rivals) : rivals.MinBy(other => now.Worth[other]);
            (plan.Present[rival], plan.DeliveredLitres[rival]) = (false, 0);
        }

        plan.Present[unit] = true;
        var litres = variables.RoomLitres(rules.Units[unit]) / (random.Next(3) == 0 ? 2 : 1);
        Deliver(plan, unit, litres, takes: random.Next(2) == 0);
    }

    private void Refuel(Staging plan, int unit, Appraisal now)
    {
        var (litres, room) = (plan.DeliveredLitres[unit], variables.RoomLitres(rules.Units[unit]));
        var wanted = random.Next(5) switch
        {
            0 => room,
            1 => now.MostLitres[unit] - (plan.Litres(rules, unit) - litres),
            2 => litres * random.Next(4) / 4,
            _ => litres + (room * (random.NextDouble() - 0.5) / 2),
        };
        Deliver(plan, unit, Math.Clamp(Math.Ceiling(wanted), 0, room), takes: true);
    }

    /// <param name="takes">Whether what the stock lacks is taken from another generator.</param>
    private void Deliver(Staging plan, int unit, double litres, bool takes)
    {
        plan.DeliveredLitres[unit] = 0;
        var fuelled = Array.FindAll(choices, other => plan.DeliveredLitres[other] > 0);
        if (takes && litres > plan.LitresLeft(rules) && fuelled.Length > 0)
        {
            var other = Any(fuelled);
            plan.DeliveredLitres[other] = Math.Max(0, plan.DeliveredLitres[other] - (litres - plan.LitresLeft(rules)));
        }

        plan.DeliveredLitres[unit] = Math.Min(litres, plan.LitresLeft(rules));
    }

    private int Any(IReadOnlyList<int> items) => items[random.Next(items.Count)];
}
