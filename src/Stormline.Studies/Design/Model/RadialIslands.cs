using Stormline.Optimization.Linear;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Model;

/// <summary>The rows that make live buses a forest: each has one parent, or is the source of its island.</summary>
internal sealed class RadialIslands
{
    private readonly LinearModel model;
    private readonly RadialNetwork network;

    public RadialIslands(LinearModel model, RadialNetwork network, FeederTerms feeder)
    {
        (this.model, this.network) = (model, network);
        MayOpen = [.. network.Branches.Select((_, branch) => !Switches(feeder, branch).Is(0))];

        // Buses that no switch can part live and die together.
        Live = new Expression[network.Nodes.Length];
        for (var node = 0; node < Live.Length; node++)
        {
            Live[node] = node == 0 || MayOpen[node - 1] ? model.Binary() : Live[network.ParentOf(node)];
        }

        Root = [.. network.Nodes.Select((_, node) => node == 0 ? Live[0] : Expression.Zero)];
        foreach (
            var generators in feeder
                .Generators.Where(generator => generator.Site.Node != 0)
                .GroupBy(generator => generator.Site.Node)
        )
        {
            Root[generators.Key] = model.Binary();
            model.Require(Root[generators.Key] <= Expression.Sum(generators.Select(generator => generator.Present)));
        }

        var (down, up) = Orient(network.OneWay(feeder.Generators.Select(generator => generator.Site.Node)));
        Conducts = [.. down.Zip(up, (one, other) => one + other)];
        AddOneParent(down, up);
        AddNoCycles(down, up);
        for (var branch = 0; branch < Conducts.Length; branch++)
        {
            AddSwitchAndFault(feeder, branch);
        }
    }

    /// <summary>By node.</summary>
    public Expression[] Live { get; }

    /// <summary>By node, whether its source forms an island.</summary>
    public Expression[] Root { get; }

    /// <summary>By branch.</summary>
    public Expression[] Conducts { get; }

    /// <summary>By branch, whether it can have a switch.</summary>
    public bool[] MayOpen { get; }

    private static Expression Switches(FeederTerms feeder, int branch) =>
        feeder.Switch(new BranchEnd(branch, AtTo: false)) + feeder.Switch(new BranchEnd(branch, AtTo: true));

    // A branch can feed a bus only if it carries all that bus's phases.
    private (Expression[] Down, Expression[] Up) Orient(bool[] oneWay)
    {
        return (
            [.. network.Branches.Select((branch, index) => oneWay[index] ? Live[branch.To] : Feeds(branch, branch.To))],
            [
                .. network.Branches.Select(
                    (branch, index) => oneWay[index] ? Expression.Zero : Feeds(branch, branch.From)
                ),
            ]
        );

        Expression Feeds(Branch branch, int node) =>
            node != 0 && (network.Nodes[node].Phases & ~branch.Phases) == 0 ? model.Binary() : Expression.Zero;
    }

    private void AddOneParent(Expression[] down, Expression[] up)
    {
        for (var node = 1; node < Live.Length; node++)
        {
            var parents = network
                .BranchesAt[node]
                .Select(branch => network.Branches[branch].To == node ? down[branch] : up[branch]);
            model.Require((Root[node] + Expression.Sum(parents)).EqualTo(Live[node]));
        }
    }

    // Buses around a loop could be each other's parents. Depth must rise from parent to child, so they cannot.
    private void AddNoCycles(Expression[] down, Expression[] up)
    {
        var looped = network.Branches.Index().Where(branch => network.InLoop[branch.Index]).ToList();
        var depth = looped
            .SelectMany(branch => new[] { branch.Item.From, branch.Item.To })
            .Distinct()
            .ToDictionary(node => node, _ => model.Continuous(0, looped.Count));
        foreach (var (index, branch) in looped)
        {
            var rise = depth[branch.To] - depth[branch.From];
            model.Require(rise >= 1 - ((looped.Count + 1) * (1 - down[index])));
            model.Require(-rise >= 1 - ((looped.Count + 1) * (1 - up[index])));
        }
    }

    private void AddSwitchAndFault(FeederTerms feeder, int index)
    {
        var conducts = Conducts[index];
        foreach (var end in new[] { new BranchEnd(index, AtTo: false), new BranchEnd(index, AtTo: true) })
        {
            // Only a switch can part a branch from a live bus, and only one at this end keeps its fault away.
            var live = Live[network.NodeAt(end)];
            model.Require(conducts <= live);
            model.Require(live - conducts <= Switches(feeder, index));
            foreach (var damaged in feeder.Damage[index])
            {
                model.Require(live <= 1 - damaged + feeder.Switch(end));
            }
        }

        foreach (var damaged in feeder.Damage[index])
        {
            model.Require(conducts <= 1 - damaged);
        }
    }
}
