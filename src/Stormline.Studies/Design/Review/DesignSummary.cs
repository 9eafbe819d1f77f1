using Stormline.Optimization;
using Stormline.Studies.Design.Operation;
using Stormline.Studies.Networks;
using Stormline.Studies.Storms;
using Stormline.Studies.Storms.Planning;

namespace Stormline.Studies.Design.Review;

/// <summary>Gathers the reviews of a plan into the study's result.</summary>
internal sealed class DesignSummary(
    DesignCase input,
    StormFindings<Investment, StormReview, FreshCost> found,
    IReadOnlyList<StormTimeline> storms
)
{
    private const int MostMoments = 4;
    private const int MostServedPoints = 1_000;

    private readonly RadialNetwork network = input.Network;
    private readonly DesignRequest request = input.Request;
    private readonly List<StormReview> reviews = [.. found.Reviews];
    private readonly Investment plan = found.Plans[0].Plan;

    public DesignResult ToResult()
    {
        var purchases = Purchases().ToList();
        var costs = Yearly(plan, outcome => outcome.Plan);
        return new DesignResult
        {
            Kind = request.Kind,
            Request = request,
            Objective = costs.Objective,
            Bound = input.Request.Gaps().Settled(found.Bound, costs.Objective),
            StopReason = found.Plans[0].Stop,
            Warnings = [.. input.Warnings, .. found.Warnings],
            Plan = PlanOf(purchases.ToLookup(item => item.Measure)),
            Costs = costs,
            Baseline = Yearly(input.Space.Nothing, outcome => outcome.Baseline),
            HardeningOnly = Yearly(plan.HardeningOnly(), outcome => outcome.HardeningOnly),
            Purchases = purchases,
            Scenarios = reviews.ConvertAll(review => review.Outcome),
            Served = Served(),
            WorstStorm = WorstStorm(),
            OutOfSample = Validation.OutOfSample(request, costs, found.Trials),
            Replication = Validation.Gap(found.Replicates),
            AcCheck = found.Ac,
            Feeder = FeederOutline.Of(input.Feeder, network, input.Rules.Priorities),
        };
    }

    private static DesignPlan PlanOf(ILookup<Measure, Purchase> purchases) =>
        new()
        {
            Hardening = [.. purchases[Measure.Hardening].Select(item => new Hardening(item.Line!, item.PoleType!))],
            Switches = [.. purchases[Measure.Switch].Select(item => new NewSwitch(item.Line!, item.Bus!))],
            Generators = [.. purchases[Measure.Generator].Select(item => new GeneratorBus(item.Bus!))],
        };

    private IEnumerable<Purchase> Purchases()
    {
        var space = input.Space;
        var hardened = plan.PoleTypes.Index().Where(line => line.Item != space.ExistingTypes[line.Index]);
        foreach (var (index, type) in hardened)
        {
            var (line, price) = (network.Lines[index], space.HardeningPrice(index, type));
            yield return new Purchase(Measure.Hardening, line.Name, null, PoleType.All[type].Name, line.Poles, price);
        }

        foreach (var end in network.LineEnds.Where(end => plan.Switches[end.Index]))
        {
            var (line, node) = (
                network.Lines[network.Branches[end.Branch].Lines[0]],
                network.Nodes[network.NodeAt(end)]
            );
            yield return new Purchase(Measure.Switch, line.Name, node.Bus, null, null, space.SwitchPrice(end));
        }

        foreach (var node in plan.Generators)
        {
            yield return new Purchase(
                Measure.Generator,
                null,
                network.Nodes[node].Bus,
                null,
                null,
                space.GeneratorPrice
            );
        }
    }

    private YearlyCosts Yearly(Investment investment, Func<ScenarioOutcome, StormCost> costOf)
    {
        var costs = reviews.ConvertAll(review => costOf(review.Outcome));
        var weights = Risk.TailWeights(
            costs.ConvertAll(cost => cost.Total),
            reviews.ConvertAll(review => review.Outcome.Probability),
            request.Risk.Alpha
        );
        var price = input.Space.PriceOf(investment);
        var perYear = price / request.LifetimeYears;
        return new YearlyCosts(
            perYear + PerYear(cost => cost.Total),
            price,
            perYear,
            PerYear(cost => cost.Shed),
            PerYear(cost => cost.Generation),
            PerYear(cost => cost.Repair)
        );

        double PerYear(Func<StormCost, double> part) =>
            request.StormsPerYear * costs.Zip(weights, (cost, weight) => weight * part(cost)).Sum();
    }

    // It ends with one step of full service.
    private List<ServedShare> Served()
    {
        var steps = reviews.Max(review =>
            Math.Max(review.Baseline.Length, Math.Max(review.HardeningOnly.Length, review.Plan.Length))
        );
        var stride = 1 + (steps / MostServedPoints);
        return
        [
            .. Enumerable
                .Range(0, steps)
                .Where(step => step % stride == 0)
                .Append(steps)
                .Select(step => new ServedShare(
                    step * request.StepHours,
                    Mean(step, review => review.Baseline),
                    Mean(step, review => review.HardeningOnly),
                    Mean(step, review => review.Plan)
                )),
        ];

        double Mean(int step, Func<StormReview, double[]> shares) =>
            1
            - reviews.Sum(review =>
                step < shares(review).Length ? review.Outcome.Probability * (1 - shares(review)[step]) : 0
            );
    }

    // The first and last states, the one with most damage, and others spread between.
    private WorstStorm? WorstStorm()
    {
        var storm = storms[reviews.Index().MaxBy(review => review.Item.Outcome.Plan.Total).Index];
        var feeder = new FeederOperator(input.Rules, plan, CancellationToken.None);
        var states = storm.States(feeder.Strikes);
        if (states.Count == 0)
        {
            return null;
        }

        var peak = states.Index().MaxBy(state => state.Item.Outages.Count).Index;
        var shown = new[] { peak, 0, states.Count - 1, (peak + states.Count) / 2 }
            .Concat(Enumerable.Range(0, states.Count))
            .Distinct()
            .Take(MostMoments)
            .Order();
        return new WorstStorm(storm.Scenario.Name, [.. shown.Select(index => Moment(storm, feeder, states[index]))]);
    }

    private StormMoment Moment(StormTimeline storm, FeederOperator feeder, DamageState state)
    {
        var demand = storm.DemandAt(storm.LevelIn(state.Steps[0]));
        var dispatch = feeder.Run(storm, state, demand.Level);
        var islands = dispatch
            .Roots.Select(root =>
            {
                var nodes = dispatch.Walk(network, root).Select(step => step.Node).ToHashSet();
                var servedKw = network
                    .Loads.Index()
                    .Where(load => nodes.Contains(load.Item.Node))
                    .Sum(load => dispatch.Served[load.Index] * demand.Kw(load.Index));
                return new IslandOutline(
                    network.Nodes[root].Bus,
                    root == 0,
                    servedKw,
                    [.. nodes.Select(node => network.Nodes[node].Bus)]
                );
            })
            .ToList();
        return new StormMoment(
            state.Steps[0] * request.StepHours,
            demand.TotalKw > 0 ? islands.Sum(island => island.ServedKw) / demand.TotalKw : 1,
            [.. state.Outages.Select(outage => network.Lines[outage.Line].Name)],
            [
                .. network
                    .Branches.Where((branch, index) => branch.NormallyOpen && dispatch.Conducts[index])
                    .Select(branch => branch.Name),
            ],
            islands
        );
    }
}
