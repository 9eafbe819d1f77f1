using Stormline.Optimization;
using Stormline.Studies.Networks;
using Stormline.Studies.Preparedness.Request;
using Stormline.Studies.Results;
using Stormline.Studies.Storms.Planning;
using Stormline.Uncertainty;

namespace Stormline.Studies.Preparedness.Review;

/// <summary>Puts the plans and their reviews together as the result.</summary>
internal sealed class PreparednessSummary(
    PreparednessCase input,
    StormFindings<Staging, StormReview, StormOutcome[]> found
)
{
    private const int MostSampledPaths = 30;
    private const int PathHours = 3;

    private readonly StormRules rules = input.Rules;
    private readonly List<StormReview> reviews = [.. found.Reviews];
    private readonly IReadOnlyList<AlphaPlan<Staging>> plans = found.Plans;

    /// <summary>The numbers of the storms, the one with the greatest loss first.</summary>
    public IEnumerable<int> WorstFirst =>
        Enumerable.Range(0, reviews.Count).OrderByDescending(number => reviews[number].Outcome.Loss.Total);

    private int Steps => reviews.Max(review => review.ServedShares.Length);

    public PreparednessResult ToResult(StormSchedule worst)
    {
        var (staging, alpha) = (plans[0].Plan, input.Request.Risk.Alpha);
        var outcomes = reviews.ConvertAll(review => review.Outcome);
        var probabilities = outcomes.ConvertAll(outcome => outcome.Probability);
        var losses = outcomes.ConvertAll(storm => storm.Loss.Total);
        var unprepared = outcomes.ConvertAll(storm => storm.BaselineLoss ?? 0);
        var cvar = Risk.Cvar(losses, probabilities, alpha);
        var baselineCvar = Risk.Cvar(unprepared, probabilities, alpha);
        var costs = rules.CostsOf(staging);
        var (fresh, cutOff) = (Trials(0), HorizonWarning.Of(rules, reviews));
        return new PreparednessResult
        {
            Kind = input.Request.Kind,
            Request = input.Request with { HorizonHours = input.Request.HorizonHours ?? Steps * rules.StepHours },
            Objective = costs.Total + cvar,
            Bound = input.Request.Gaps().Settled(found.Bound, costs.Total + cvar),
            StopReason = plans[0].Stop,
            Warnings = [.. cutOff is null ? [] : new[] { cutOff }, .. input.Warnings, .. found.Warnings],
            Plan = Named(staging),
            StagingCost = costs,
            ExpectedLoss = Risk.Cvar(losses, probabilities, 0),
            ValueAtRisk = Risk.ValueAtRisk(losses, probabilities, alpha),
            Cvar = cvar,
            Baseline = new Baseline(
                rules.CostsOf(rules.Unprepared).Total + baselineCvar,
                Risk.Cvar(unprepared, probabilities, 0),
                baselineCvar
            ),
            Scenarios = outcomes,
            Served = Served(reviews[WorstFirst.First()]),
            WorstStorm = worst,
            OutOfSample =
                input.Storms.IsSampled && input.Request.Validation.FreshStorms > 0 && fresh.Count > 1
                    ? Estimate.OfCvar(costs.Total, fresh.ConvertAll(storm => storm.Loss.Total), alpha)
                    : null,
            Comparison =
                input.Request.Aims() is { Compares: true } aims && plans.Count == aims.Alphas.Count && fresh.Count > 0
                    ? Comparison()
                    : [],
            AcCheck = found.Ac,
            Track = Track(),
            Feeder = FeederOutline.Of(input.Feeder, rules.Network, rules.Priorities),
            RegionOfBus = rules
                .Network.Nodes.Zip(rules.Regions.OfNode, (node, region) => (node.Bus, rules.Regions.All[region].Name))
                .ToDictionary(),
            Sources =
            [
                .. rules
                    .Units.Where(unit => unit.Fleet is null)
                    .Select(unit => new SourceOutline(unit.Name, KindOf(unit), BusOf(unit), unit.Kw)),
            ],
        };
    }

    private static SourceKind KindOf(Unit unit) =>
        unit switch
        {
            GeneratorUnit => SourceKind.Generator,
            BatteryUnit => SourceKind.Storage,
            _ => SourceKind.Solar,
        };

    private string BusOf(Unit unit) => rules.Network.Nodes[unit.Node].Bus;

    private List<StormOutcome> Trials(int plan) => [.. found.Trials.Select(byPlan => byPlan[plan])];

    private StagingPlan Named(Staging staging)
    {
        var mobile = rules.Units.Where((unit, index) => unit.Fleet is not null && staging.Present[index]).ToList();
        return new StagingPlan
        {
            MobileGenerators =
            [
                .. mobile.OfType<GeneratorUnit>().Select(unit => new StagedUnit(unit.Name, BusOf(unit))),
            ],
            MobileStorage = [.. mobile.OfType<BatteryUnit>().Select(unit => new StagedUnit(unit.Name, BusOf(unit)))],
            Fuel =
            [
                .. rules
                    .Units.Zip(staging.DeliveredLitres, (unit, litres) =>
                        new FuelDelivery(BusOf(unit), litres, unit.Name)
                    )
                    .Where(delivery => delivery.Litres > 0),
            ],
            Crews = [.. rules.Regions.All.Zip(staging.Crews, (region, count) => new CrewCount(region.Name, count))],
        };
    }

    // Each storm may have a horizon of its own. After it, all stays as it was in its last step.
    private List<ServedPoint> Served(StormReview worst)
    {
        var normalFrom = reviews
            .SelectMany(review => new[] { review.ServedShares, review.BaselineShares })
            .Max(shares => Array.FindLastIndex(shares, share => share < 1) + 1);
        return
        [
            .. Enumerable
                .Range(0, Math.Min(Steps, Horizon.StepsShown(rules, normalFrom)))
                .Select(step => new ServedPoint(
                    step * rules.StepHours,
                    reviews.Sum(review => review.Outcome.Probability * At(review.ServedShares, step)),
                    reviews.Sum(review => review.Outcome.Probability * At(review.BaselineShares, step)),
                    At(worst.ServedShares, step)
                )),
        ];

        static double At(double[] shares, int step) => shares[Math.Min(step, shares.Length - 1)];
    }

    private List<AlphaOutcome> Comparison()
    {
        var neutral = plans.Index().First(plan => plan.Item.Alpha == 0).Index;
        return
        [
            .. plans
                .Select(
                    (plan, index) =>
                        new AlphaOutcome(
                            plan.Alpha,
                            Named(plan.Plan),
                            plan.Gap,
                            rules.CostsOf(plan.Plan).Total,
                            Tail(index, 0, storm => storm.Loss.Total),
                            Tail(index, plan.Alpha, storm => storm.Loss.Total),
                            Tail(index, 0, storm => storm.ServedShare),
                            Tail(index, 0, storm => storm.OutageHours),
                            Excess(neutral, index, plan.Alpha),
                            Excess(index, neutral, 0)
                        )
                )
                .OrderBy(row => row.Alpha),
        ];

        double Tail(int plan, double alpha, Func<StormOutcome, double> value)
        {
            var trials = Trials(plan);
            var total = trials.Sum(storm => storm.Probability);
            return Risk.Cvar([.. trials.Select(value)], trials.ConvertAll(storm => storm.Probability / total), alpha);
        }

        double Objective(int plan, double alpha) =>
            rules.CostsOf(plans[plan].Plan).Total + Tail(plan, alpha, storm => storm.Loss.Total);

        double Excess(int plan, int over, double alpha) =>
            Objective(over, alpha) is > 0 and var least ? (Objective(plan, alpha) / least) - 1 : 0;
    }

    private TrackOutline? Track() =>
        input.Forecast is not { Track: var track } forecast
            ? null
            : new TrackOutline(
                track.Name,
                track.Start,
                track.Fixes,
                [
                    .. Enumerable
                        .Range(0, Math.Min(MostSampledPaths, input.Storms.Count))
                        .Select(number =>
                            forecast
                                .Draw(new RandomStreams(input.Request.Seed, 0, number), input.Request.Scenarios.Wind)
                                .Path.Where(fix => fix.Hour % PathHours == 0)
                                .Select(fix =>
                                    fix with
                                    {
                                        Latitude = Math.Round(fix.Latitude, 2),
                                        Longitude = Math.Round(fix.Longitude, 2),
                                        WindKt = Math.Round(fix.WindKt),
                                    }
                                )
                                .ToList()
                        ),
                ]
            );
}
