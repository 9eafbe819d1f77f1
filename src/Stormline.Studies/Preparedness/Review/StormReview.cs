using Stormline.Studies.Networks;
using Stormline.Studies.Preparedness.Scheduling;
using Stormline.Studies.Storms.Planning;

namespace Stormline.Studies.Preparedness.Review;

/// <summary>How the chosen plan does in one of the storms that it was made for.</summary>
/// <param name="ServedShares">By step.</param>
internal sealed record StormReview(StormOutcome Outcome, double[] ServedShares, double[] BaselineShares)
{
    public static Reviewed<StormReview> Of(PreparednessCase input, Schedule schedule)
    {
        var baseline = new Scheduler(schedule.Outage, Unprepared(input.Rules), CancellationToken.None).Best();
        var outcome = OutcomeOf(schedule) with { BaselineLoss = baseline.Loss.Total };
        return new(
            new StormReview(outcome, SharesOf(schedule), SharesOf(baseline)),
            [.. DistinctStates(schedule).Select<int, Func<AcFindings>>(step => () => AcCheck(input, schedule, step))]
        );
    }

    /// <summary>
    /// Nothing is staged. Each region has its minimum, and the utility's other crews are spread evenly.
    /// </summary>
    public static Staging Unprepared(StormRules rules)
    {
        var staging = rules.Least;
        var places = rules.Regions.All.SelectMany(
            (region, index) =>
                Enumerable.Range(region.Min, region.Max - region.Min).Select(crew => (Crew: crew, Region: index))
        );
        foreach (var (_, region) in places.Order().Take(rules.Regions.Own - staging.Crews.Sum()))
        {
            staging.Crews[region]++;
        }

        return staging;
    }

    public static StormOutcome OutcomeOf(Schedule schedule)
    {
        var outage = schedule.Outage;
        var loads = outage
            .Rules.Network.Loads.Index()
            .Where(load => load.Item.Kw > 0)
            .Select(load => load.Index)
            .ToList();
        var hoursOut = loads.Select(load =>
            schedule.Steps.Sum(state => 1 - state.Served[load]) * outage.Rules.StepHours
        );
        var levels = outage.Levels.Sum();
        return new StormOutcome(
            outage.Scenario.Name,
            outage.Scenario.Probability,
            outage.Scenario.StormEndH,
            outage.Faults.Length,
            schedule.Starts.Count(start => start is not null),
            schedule.Loss,
            levels == 0 ? 1 : SharesOf(schedule).Zip(outage.Levels, (share, level) => share * level).Sum() / levels,
            hoursOut.DefaultIfEmpty().Average()
        );
    }

    private static double[] SharesOf(Schedule schedule) =>
        [
            .. schedule.Steps.Select(
                (state, step) =>
                {
                    var wantedKw = state.Served.Select((_, load) => schedule.Outage.DemandKw(load, step)).ToList();
                    return wantedKw.Sum() == 0
                        ? 1
                        : wantedKw.Zip(state.Served, (kw, share) => kw * share).Sum() / wantedKw.Sum();
                }
            ),
        ];

    // Of the steps with the same live network and the same roots, the most and the least loaded.
    private static IEnumerable<int> DistinctStates(Schedule schedule)
    {
        double ServedKw(int step) =>
            schedule.Steps[step].Served.Select((share, load) => share * schedule.Outage.DemandKw(load, step)).Sum();

        return schedule
            .Steps.Index()
            .Where(state => state.Item.Live.Contains(true))
            .GroupBy(
                state =>
                    string.Concat(
                        state.Item.Live.Concat(state.Item.Closed).Concat(state.Item.Units.Select(unit => unit.Forms))
                    ),
                state => state.Index
            )
            .SelectMany(same => new[] { same.MaxBy(ServedKw), same.MinBy(ServedKw) }.Distinct());
    }

    private static AcFindings AcCheck(PreparednessCase input, Schedule schedule, int step)
    {
        var (outage, state, rules) = (schedule.Outage, schedule.Steps[step], input.Rules);
        var units = rules.Units.Zip(state.Units).Where(unit => state.Live[rules.ZoneOf(unit.First)]).ToList();
        var dispatch = new Dispatch(
            [.. units.Where(unit => unit.Second.Forms).Select(unit => unit.First.Node).Concat(state.Fed[0] ? [0] : [])],
            state.Conducts(rules.Zones),
            state.Served,
            [.. units.Select(unit => new NodeInjection(unit.First.Node, unit.Second.Kw, unit.Second.Kvar))]
        );
        var demand = new Demand(
            [.. rules.Network.Loads.Select((load, index) => load.Kw * outage.Scenario.MultiplierOf(index))],
            [.. rules.Network.Loads.Select((load, index) => load.Kvar * outage.Scenario.MultiplierOf(index))],
            outage.Levels[step]
        );
        var off = rules.Phases.Capacitors.Where(bank =>
            !state.Fed[rules.Zones.OfNode[bank.Node]] || state.CapacitorShare < 0.5
        );
        return input.AcAudit.Check(
            dispatch,
            demand,
            outage.Scenario.Name,
            step * rules.StepHours,
            off.Select(bank => bank.Name)
        );
    }
}
