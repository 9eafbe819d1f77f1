using Stormline.Optimization.Linear;
using Stormline.Studies.Design.Operation;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Model;

/// <summary>
/// One moment of a damaged feeder without voltage and ratings, as a linear program. Each site is live by a share that
/// the substation feeds and a share that generators feed. Keeping the two apart is what makes the bound tight.
/// </summary>
internal sealed class ZoneRelaxation
{
    // Flows are in units of 100 kW, so that their rows are scaled like the shares.
    private const double UnitKw = 100;

    private readonly LinearModel model;
    private readonly Skeleton skeleton;
    private readonly FeederTerms feeder;

    // By site: the site that stands for it. An undamaged dead end is live whenever the site above it is.
    private readonly int[] standIn;

    // The share that generators feed, by site, and the share of that kind which each span carries.
    private readonly Expression[] islanded;
    private readonly Expression[] linking;

    // By site: the terms of the generated power that it has to spare.
    private readonly List<Expression>[] spare;

    public ZoneRelaxation(LinearModel model, OperatingRules rules, Skeleton skeleton, FeederTerms feeder, Demand demand)
    {
        (this.model, this.skeleton, this.feeder) = (model, skeleton, feeder);
        standIn = StandIns();
        Supply = new SubstationSupply(model, skeleton, [.. Spans]);
        islanded = [.. skeleton.Sites.Select(_ => Expression.Zero)];
        linking = [.. skeleton.Spans.Select(_ => Expression.Zero)];
        spare = [.. skeleton.Sites.Select(_ => new List<Expression>())];

        if (feeder.Generators.Count > 0)
        {
            AddIslands();
            AddIslandFlows(demand);
        }

        AddFaultSpread();
        HourlyCost = AddLoads(rules, demand);
        foreach (var terms in spare)
        {
            model.Require(Expression.Sum(terms) >= 0);
        }
    }

    public Expression HourlyCost { get; }

    public SubstationSupply Supply { get; }

    private IEnumerable<(int Index, Span Item)> Spans =>
        skeleton.Spans.Index().Where(span => standIn[span.Item.To] == span.Item.To);

    private Expression Live(int site) => Supply.Fed[site] + islanded[site];

    private int[] StandIns()
    {
        var needed = skeleton.Sites.Select(site => site.Branches.Exists(feeder.Damage.Contains)).ToArray();
        for (var site = needed.Length - 1; site > 0; site--)
        {
            var span = skeleton.Spans[site - 1];
            needed[site] |= !span.OneWay || span.Branches.Any(feeder.Damage.Contains);
            needed[span.From] |= needed[site];
        }

        var sites = new int[needed.Length];
        for (var site = 1; site < sites.Length; site++)
        {
            sites[site] = needed[site] ? site : sites[skeleton.Spans[site - 1].From];
        }

        return sites;
    }

    // An island is a tree that grows from one of its generators, so a fraction of a generator lights only that
    // fraction.
    private void AddIslands()
    {
        var generators = feeder
            .Generators.Select(generator =>
                (At: skeleton.SiteOf[generator.Site.Node], generator.Site.Kw, generator.Present)
            )
            .Where(generator => generator.At != 0)
            .ToList();
        foreach (var site in generators.GroupBy(generator => generator.At))
        {
            islanded[site.Key] = model.Share();
            model.Require(islanded[site.Key] <= Expression.Sum(site.Select(generator => generator.Present)));
        }

        foreach (var (index, span) in Spans)
        {
            var down = skeleton.CanFeed(span, span.To) && span.From != 0 ? model.Share() : 0;
            var up = skeleton.CanFeed(span, span.From) && !span.OneWay && span.To != 0 ? model.Share() : 0;
            islanded[span.To] += down;
            islanded[span.From] += up;
            linking[index] = down + up;
        }

        foreach (var (index, span) in Spans)
        {
            model.Require(linking[index] <= islanded[span.From]);
            model.Require(linking[index] <= islanded[span.To]);
        }

        foreach (var (site, kw, present) in generators)
        {
            spare[site].Add(kw / UnitKw * present);
        }
    }

    // A span carries no more than the load on its far side, or than the generators on its near side can make.
    private void AddIslandFlows(Demand demand)
    {
        var loadKw = skeleton.Sites.Select(site => site.Loads.Sum(demand.Kw)).ToArray();
        var ratedKw = new double[loadKw.Length];
        foreach (var (site, _) in feeder.Generators)
        {
            ratedKw[skeleton.SiteOf[site.Node]] += site.Kw;
        }

        for (var site = loadKw.Length - 1; site > 0; site--)
        {
            loadKw[skeleton.Spans[site - 1].From] += loadKw[site];
            ratedKw[skeleton.Spans[site - 1].From] += ratedKw[site];
        }

        foreach (var (index, span) in Spans.Where(span => !span.Item.OneWay && !linking[span.Index].IsConstant))
        {
            var (downKw, upKw) = span.InLoop
                ? (Math.Min(loadKw[0], ratedKw[0]), Math.Min(loadKw[0], ratedKw[0]))
                : (
                    Math.Min(loadKw[span.To], ratedKw[0] - ratedKw[span.To]),
                    Math.Min(loadKw[0] - loadKw[span.To], ratedKw[span.To])
                );
            var down = skeleton.CanFeed(span, span.To) ? Math.Min(downKw, feeder.MostGeneratedKw) / UnitKw : 0;
            var up = skeleton.CanFeed(span, span.From) ? Math.Min(upKw, feeder.MostGeneratedKw) / UnitKw : 0;
            var flow = model.Continuous(-up, down);
            model.Require(flow <= down * linking[index]);
            model.Require(-flow <= up * linking[index]);
            spare[span.From].Add(-flow);
            spare[span.To].Add(flow);
        }
    }

    private void AddFaultSpread()
    {
        foreach (var (index, site) in skeleton.Sites.Index().Where(site => standIn[site.Index] == site.Index))
        {
            model.Require(Live(index) <= 1);
            foreach (var damaged in site.Branches.SelectMany(branch => feeder.Damage[branch]))
            {
                model.Require(Live(index) <= 1 - damaged);
            }
        }

        foreach (var (index, span) in Spans)
        {
            // Only a switch can part a span from a live site, and only one on its side keeps a fault away.
            var conducts = Supply.Across(index) + linking[index];
            var switches = span
                .Branches.SelectMany(branch =>
                    new[]
                    {
                        feeder.Switch(new BranchEnd(branch, AtTo: false)),
                        feeder.Switch(new BranchEnd(branch, AtTo: true)),
                    }
                )
                .ToList();
            RequireUnlessSwitched(Live(span.From) - conducts, switches);
            if (!span.OneWay)
            {
                RequireUnlessSwitched(Live(span.To) - conducts, switches);
            }

            foreach (var (place, branch) in span.Branches.Index())
            {
                foreach (var damaged in feeder.Damage[branch])
                {
                    model.Require(conducts <= 1 - damaged);
                    RequireUnlessSwitched(Live(span.From) + damaged - 1, switches[..((2 * place) + 1)]);
                    if (!span.OneWay)
                    {
                        RequireUnlessSwitched(Live(span.To) + damaged - 1, switches[((2 * place) + 1)..]);
                    }
                }
            }
        }
    }

    private void RequireUnlessSwitched(Expression excess, List<Expression> switches)
    {
        if (!switches.Exists(term => term.Is(1)))
        {
            model.Require(excess <= Expression.Sum(switches));
        }
    }

    private Expression AddLoads(OperatingRules rules, Demand demand)
    {
        // Power only runs down a one-way span, so the loads below it draw on the site above it.
        var drawsOn = new int[standIn.Length];
        for (var site = 1; site < drawsOn.Length; site++)
        {
            drawsOn[site] = skeleton.Spans[site - 1].OneWay ? drawsOn[skeleton.Spans[site - 1].From] : site;
        }

        var costs = new List<Expression>();
        var groups = skeleton
            .Sites.SelectMany((site, index) => site.Loads.Select(load => (Site: standIn[index], Load: load)))
            .GroupBy(load => (load.Site, PerKwh: rules.ShedPerKwh[load.Load]), load => demand.Kw(load.Load));
        foreach (var group in groups)
        {
            var ((site, perKwh), kw) = (group.Key, group.Sum());
            costs.Add(perKwh * kw * (1 - Supply.Fed[site]));
            if (perKwh > rules.GenerationPerKwh && !islanded[site].IsConstant)
            {
                var generated = model.Share();
                model.Require(generated <= islanded[site]);
                spare[drawsOn[site]].Add(-kw / UnitKw * generated);
                costs.Add((rules.GenerationPerKwh - perKwh) * kw * generated);
            }
        }

        return Expression.Sum(costs);
    }
}
