using Stormline.Optimization.Linear;
using Stormline.Optimization.TwoStage;
using Stormline.Studies.Design.Operation;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Model;

/// <summary>
/// The first stage: a binary for each switch, each generator, and each pole type but a line's cheapest.
/// </summary>
internal sealed class DesignVariables
{
    private readonly DesignSpace space;
    private readonly Dictionary<(int Line, int Type), int> upgrades = [];
    private readonly Dictionary<BranchEnd, int> switches = [];
    private readonly Dictionary<int, int> generators = [];

    public DesignVariables(DesignSpace space)
    {
        this.space = space;
        var model = new LinearModel();
        var prices = new List<Expression>();
        foreach (var (line, types) in space.PoleTypes.Index())
        {
            var cheapest = space.HardeningPrice(line, types[0]);
            prices.Add(cheapest);
            var chosen = types
                .Skip(1)
                .Select(type => Buy(upgrades, (line, type), space.HardeningPrice(line, type) - cheapest));
            model.Require(Expression.Sum(chosen) <= 1);
        }

        foreach (var end in space.Switches)
        {
            Buy(switches, end, space.SwitchPrice(end));
        }

        model.Require(
            Expression.Sum(space.GeneratorNodes.Select(node => Buy(generators, node, space.GeneratorPrice)))
                <= space.Request.Generator.MaxCount
        );
        if (space.Request.Budget is { } budget)
        {
            model.Require(Expression.Sum(prices) <= budget);
        }

        model.Objective = 1 / space.Request.LifetimeYears * Expression.Sum(prices);
        FirstStage = new FirstStage(model);

        Expression Buy<TKey>(Dictionary<TKey, int> indexes, TKey key, double price)
            where TKey : notnull
        {
            var bought = model.Binary();
            indexes[key] = bought.Index;
            prices.Add(price * bought);
            return bought;
        }
    }

    public FirstStage FirstStage { get; }

    public bool Offers(Outage outage) => space.PoleTypes[outage.Line].Contains(outage.PoleType);

    /// <summary>1 when the outage's line stands on its pole type.</summary>
    public Expression Strikes(Outage outage, IReadOnlyList<Expression> plan) =>
        upgrades.TryGetValue((outage.Line, outage.PoleType), out var index)
            ? plan[index]
            : 1
                - Expression.Sum(
                    space.PoleTypes[outage.Line].Skip(1).Select(type => plan[upgrades[(outage.Line, type)]])
                );

    public FeederTerms Terms(IReadOnlyList<Expression> plan, DamageState state, OperatingRules rules) =>
        new(
            end =>
                space.Network.HasSwitch(end) ? 1
                : switches.TryGetValue(end, out var index) ? plan[index]
                : 0,
            state
                .Outages.Where(outage => space.Network.Lines[outage.Line].Branch is not null)
                .GroupBy(outage => outage.Line)
                .ToLookup(
                    line => space.Network.Lines[line.Key].Branch.GetValueOrDefault(),
                    line => Expression.Sum(line.Select(outage => Strikes(outage, plan)))
                ),
            [
                .. rules.ExistingGenerators.Select(site => (site, (Expression)1)),
                .. space.GeneratorNodes.Select(node => (rules.NewGeneratorAt(node), plan[generators[node]])),
            ],
            rules.ExistingGenerators.Sum(site => site.Kw)
                + (space.Request.Generator.MaxCount * space.Request.Generator.Kw)
        );

    public Investment ToInvestment(IReadOnlyList<double> plan)
    {
        var bought = new bool[2 * space.Network.Branches.Length];
        foreach (var (end, index) in switches)
        {
            bought[end.Index] = plan[index] > 0.5;
        }

        return new Investment(
            [
                .. space.PoleTypes.Select(
                    (types, line) => types.Skip(1).FirstOrDefault(type => plan[upgrades[(line, type)]] > 0.5, types[0])
                ),
            ],
            bought,
            [.. space.GeneratorNodes.Where(node => plan[generators[node]] > 0.5)]
        );
    }

    /// <summary>What the space does not offer is left out, and such a pole type becomes the line's cheapest.</summary>
    public double[] ToPlan(Investment investment)
    {
        var plan = new double[FirstStage.Count];
        var chosen = upgrades
            .Where(upgrade => investment.PoleTypes[upgrade.Key.Line] == upgrade.Key.Type)
            .Select(upgrade => upgrade.Value)
            .Concat(
                switches
                    .Where(candidate => investment.Switches[candidate.Key.Index])
                    .Select(candidate => candidate.Value)
            )
            .Concat(
                generators
                    .Where(candidate => investment.Generators.Contains(candidate.Key))
                    .Select(candidate => candidate.Value)
            );
        foreach (var index in chosen)
        {
            plan[index] = 1;
        }

        return plan;
    }
}
