using Stormline.Optimization.Linear;
using Stormline.Studies.Design.Operation;
using Stormline.Studies.Networks;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Design.Model;

/// <summary>
/// One moment of a damaged feeder under every rule: zones, radial islands, phases, voltage and ratings.
/// </summary>
internal sealed class FullRules
{
    private readonly LinearModel model;
    private readonly RadialNetwork network;
    private readonly RadialIslands islands;
    private readonly Expression[] served;
    private readonly List<(int Node, Expression Kw, Expression Kvar)> generation = [];

    // By node, the terms of what flows into it less what it draws.
    private readonly List<Expression>[] kwBalance;
    private readonly List<Expression>[] kvarBalance;

    public FullRules(LinearModel model, OperatingRules rules, FeederTerms feeder, Demand demand, Limits limits)
    {
        (this.model, network) = (model, rules.Network);
        islands = new RadialIslands(model, network, feeder);
        kwBalance = [.. network.Nodes.Select(_ => new List<Expression>())];
        kvarBalance = [.. network.Nodes.Select(_ => new List<Expression>())];
        served =
        [
            .. network.Loads.Select(_ => rules.Request.Shedding == Shedding.Whole ? model.Binary() : model.Share()),
        ];

        AddLoads(demand);
        AddGenerators(feeder);
        AddCapacitors();
        AddFlows(feeder, demand, limits);
        for (var node = 1; node < network.Nodes.Length; node++)
        {
            model.Require(Expression.Sum(kwBalance[node]).EqualTo(0));
            model.Require(Expression.Sum(kvarBalance[node]).EqualTo(0));
        }

        HourlyCost =
            Expression.Sum(served.Select((share, load) => rules.ShedPerKwh[load] * demand.Kw(load) * (1 - share)))
            + (rules.GenerationPerKwh * Expression.Sum(generation.Select(output => output.Kw)));
    }

    public Expression HourlyCost { get; }

    public Dispatch DispatchOf(Solution solution) =>
        new(
            [.. Enumerable.Range(0, network.Nodes.Length).Where(node => solution[islands.Root[node]] > 0.5)],
            [.. islands.Conducts.Select(conducts => solution[conducts] > 0.5)],
            [.. served.Select(share => Math.Clamp(Math.Round(solution[share], 9), 0, 1))],
            [
                .. generation
                    .Where(output => solution[islands.Live[output.Node]] > 0.5)
                    .Select(output => new NodeInjection(
                        output.Node,
                        Math.Max(0, solution[output.Kw]),
                        solution[output.Kvar]
                    )),
            ]
        );

    private void AddLoads(Demand demand)
    {
        foreach (var (index, load) in network.Loads.Index())
        {
            model.Require(served[index] <= islands.Live[load.Node]);
            kwBalance[load.Node].Add(-demand.Kw(index) * served[index]);
            kvarBalance[load.Node].Add(-demand.Kvar(index) * served[index]);
        }
    }

    // A generator on a dead bus has nowhere to send its power, so it needs no row of its own for that.
    private void AddGenerators(FeederTerms feeder)
    {
        foreach (var (site, present) in feeder.Generators)
        {
            var (kw, kvar) = (model.Continuous(0, site.Kw), model.Continuous(-site.Kvar, site.Kvar));
            model.Require(kw <= site.Kw * present);
            model.RequireWithin(kvar, site.Kvar * present);
            kwBalance[site.Node].Add(kw);
            kvarBalance[site.Node].Add(kvar);
            generation.Add((site.Node, kw, kvar));
        }
    }

    private void AddCapacitors()
    {
        foreach (var (index, node) in network.Nodes.Index().Where(node => node.Item.CapacitorKvar > 0))
        {
            kvarBalance[index].Add(model.Continuous(0, node.CapacitorKvar));
        }
    }

    private void AddFlows(FeederTerms feeder, Demand demand, Limits limits)
    {
        // Voltage is in percent, which keeps its coefficients clear of the solver's zero.
        var percent = network
            .Nodes.Select((_, node) => model.Continuous(100 * limits.MinPu[node], 100 * limits.MaxPu[node]))
            .ToArray();
        var spanPercent = 100 * (limits.MaxPu.Max() - limits.MinPu.Min());
        model.RequireWithin(percent[0] - (100 * network.SourcePu), spanPercent * (1 - islands.Live[0]));

        // No branch carries more than everything below it, or around a loop, everything in the feeder.
        var kwBelow = network.SumBelow(
            network
                .Loads.Select((load, index) => (load.Node, demand.Kw(index)))
                .Concat(feeder.Generators.Select(generator => (generator.Site.Node, generator.Site.Kw)))
        );
        var kvarBelow = network.SumBelow(
            network
                .Loads.Select((load, index) => (load.Node, Math.Abs(demand.Kvar(index))))
                .Concat(feeder.Generators.Select(generator => (generator.Site.Node, generator.Site.Kvar)))
                .Concat(network.Nodes.Select((node, index) => (index, node.CapacitorKvar)))
        );

        foreach (var (index, branch) in network.Branches.Index())
        {
            var (conducts, rating) = (islands.Conducts[index], limits.RatingKva[index]);
            var top = network.InLoop[index] ? 0 : branch.To;
            var (mostKw, mostKvar) = (Math.Min(kwBelow[top], rating), Math.Min(kvarBelow[top], rating));
            var (kw, kvar) = (model.Continuous(-mostKw, mostKw), model.Continuous(-mostKvar, mostKvar));
            kwBalance[branch.From].Add(-kw);
            kwBalance[branch.To].Add(kw);
            kvarBalance[branch.From].Add(-kvar);
            kvarBalance[branch.To].Add(kvar);
            if (mostKw + mostKvar > rating)
            {
                foreach (var facet in ApparentPower.Facets)
                {
                    model.RequireWithin((facet.Kw * kw) + (facet.Kvar * kvar), rating);
                }
            }

            model.RequireWithin(kw, mostKw * conducts);
            model.RequireWithin(kvar, mostKvar * conducts);
            var boost =
                percent[branch.To]
                - percent[branch.From]
                + (100 * branch.DropPuPerKw * kw)
                + (100 * branch.DropPuPerKvar * kvar);
            var slack = (islands.MayOpen[index] ? spanPercent : 0) * (1 - conducts);
            model.Require(boost >= (100 * branch.LeastBoostPu * conducts) - slack);
            model.Require(boost <= (100 * branch.MostBoostPu * conducts) + slack);
        }
    }
}
