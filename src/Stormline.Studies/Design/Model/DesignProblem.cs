using Stormline.Optimization.Linear;
using Stormline.Optimization.TwoStage;
using Stormline.Studies.Design.Operation;
using Stormline.Studies.Design.Search;

namespace Stormline.Studies.Design.Model;

/// <summary>
/// The design as a two-stage problem, in dollars a year. A scenario has a part for each of its damage states, and a
/// last one for its repairs.
/// </summary>
internal sealed class DesignProblem : ITwoStageProblem
{
    private readonly OperatingRules rules;
    private readonly IReadOnlyList<StormTimeline> storms;
    private readonly DesignSpace space;
    private readonly List<DamageState>[] states;
    private readonly Skeleton skeleton;
    private readonly Lazy<List<double[]>> firstPlans;

    public DesignProblem(DesignSpace offered, OperatingRules rules, IReadOnlyList<StormTimeline> storms)
    {
        (this.rules, this.storms) = (rules, storms);
        space = Dominance.Reduce(offered, rules, storms);
        Variables = new DesignVariables(space);
        states = [.. storms.Select(storm => storm.States(Variables.Offers))];
        Probabilities = [.. storms.Select(storm => storm.Scenario.Probability)];

        var switchable = space.Switches.Select(end => end.Branch).ToHashSet();
        skeleton = new Skeleton(
            space.Network,
            [.. space.Network.Branches.Select((branch, index) => branch.HasSwitch || switchable.Contains(index))],
            [.. space.GeneratorNodes, .. rules.ExistingGenerators.Select(site => site.Node)]
        );
        firstPlans = new(() =>
            [.. TreeSearch.Plans(space, rules, storms).Select(Variables.ToPlan), new double[FirstStage.Count]]
        );
    }

    public DesignVariables Variables { get; }

    public FirstStage FirstStage => Variables.FirstStage;

    public IReadOnlyList<double> Probabilities { get; }

    public double Alpha => space.Request.Risk.Alpha;

    public bool IsRelaxed => true;

    public bool IsAlwaysFeasibleAtACost => true;

    public bool HasLocalSearch => true;

    private double StormsPerYear => space.Request.StormsPerYear;

    public string NameOf(int scenario) => storms[scenario].Scenario.Name;

    public int PartsOf(int scenario) => storms[scenario].Outages.Any(Variables.Offers) ? states[scenario].Count + 1 : 0;

    public Expression AddPart(LinearModel model, IReadOnlyList<Expression> firstStage, Part part, bool exact)
    {
        var storm = storms[part.Scenario];
        if (part.Number == states[part.Scenario].Count)
        {
            return Expression.Sum(
                storm
                    .Outages.Where(Variables.Offers)
                    .Select(outage => RepairCost(outage) * Variables.Strikes(outage, firstStage))
            );
        }

        // Without voltage and ratings, the largest islands are best at every load level. Their cost is convex in the
        // level, so the mean level gives a lower bound.
        var state = states[part.Scenario][part.Number];
        var feeder = Variables.Terms(firstStage, state, rules);
        var zones = new ZoneRelaxation(model, rules, skeleton, feeder, storm.DemandAt(state.MeanLevel));
        if (space.Request.Budget is { } budget)
        {
            BudgetRows.Add(model, skeleton, zones.Supply, BudgetRows.SharesToKeep(space, state, budget));
        }

        var relaxed = StormsPerYear * state.Hours * zones.HourlyCost;
        if (!exact)
        {
            return relaxed;
        }

        // The full rules have a weak linear relaxation of their own, so the tight one stays beneath them.
        var full = Expression.Sum(
            state.Levels.Select(level =>
                StormsPerYear
                * level.Hours
                * new FullRules(model, rules, feeder, storm.DemandAt(level.Level), storm.Limits).HourlyCost
            )
        );
        var cost = model.Continuous();
        model.Require(cost >= relaxed);
        model.Require(cost >= full);
        return cost;
    }

    public double[] Score(int scenario, IReadOnlyList<double> plan, CancellationToken cancellation)
    {
        if (PartsOf(scenario) == 0)
        {
            return [];
        }

        var feeder = new FeederOperator(rules, Variables.ToInvestment(plan), cancellation);
        var storm = storms[scenario];
        return
        [
            .. states[scenario].Select(state => StormsPerYear * feeder.Cost(storm, state)),
            storm.Outages.Where(feeder.Strikes).Sum(RepairCost),
        ];
    }

    public IEnumerable<double[]> FirstPlans() => firstPlans.Value;

    public double[] Improve(IReadOnlyList<double> plan, int seed, double seconds, CancellationToken cancellation)
    {
        var trial = new TrialPlan(space, rules, storms, states, Variables.ToInvestment(plan));
        return Variables.ToPlan(new Annealing(space, trial, seed).Run(seconds, cancellation));
    }

    private double RepairCost(Outage outage) => StormsPerYear * space.Request.Costs.PoleRepair * outage.PolesDown;
}
