using Stormline.Optimization.Linear;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Preparedness.Model;

/// <summary>The share of some like loads that is served in one step, by each of three means.</summary>
/// <param name="Demand">The kW and kvar of them all.</param>
/// <param name="Fed">By the substation, where the network is not modelled.</param>
/// <param name="OwnBus">By the units at their dead bus (4.75)-(4.76).</param>
internal sealed record LoadTerms(
    int[] Loads,
    (double Kw, double Kvar) Demand,
    Expression Fed,
    Expression Grid,
    Expression OwnBus
)
{
    public Expression Served => Fed + Grid + OwnBus;

    public Power Taking(Expression share) => new(-Demand.Kw * share, -Demand.Kvar * share);
}

/// <summary>
/// What is served and generated, given the switching. Power balances in each zone of an island and at each dead bus.
/// The substation serves its zones in full, except in steps where the three-phase network is modelled.
/// </summary>
internal sealed class DispatchRows
{
    private readonly LinearModel model;
    private readonly Outage outage;
    private readonly StormRules rules;
    private readonly IReadOnlyList<Supply> supplies;
    private readonly IReadOnlySet<int> networkSteps;
    private readonly ILookup<int, int> unitsAt;
    private readonly bool exact;

    /// <param name="exact">Without it, like loads are merged, any share may be shed, and kvar is left out.</param>
    /// <param name="networkSteps">The steps whose balance is left to <see cref="NetworkRows"/>.</param>
    public DispatchRows(
        LinearModel model,
        Outage outage,
        StagingTerms staging,
        IReadOnlyList<Supply> supplies,
        bool exact,
        IReadOnlySet<int> networkSteps
    )
    {
        (this.model, this.outage, rules) = (model, outage, outage.Rules);
        (this.supplies, this.exact, this.networkSteps) = (supplies, exact, networkSteps);
        var present = Enumerable.Range(0, rules.Units.Length).Where(unit => !staging.Present[unit].Is(0)).ToList();
        unitsAt = present.Where(unit => rules.Units[unit].ServesOwnBus).ToLookup(unit => rules.Units[unit].Node);
        var blocks = rules
            .Network.Loads.Index()
            .Where(load => load.Item.Kw > 0)
            .GroupBy(load => exact ? (load.Index, 0, 0) : Likeness(load.Index), load => load.Index)
            .Select(same => same.ToArray())
            .ToList();
        Loads = [.. supplies.Select((_, step) => blocks.Select(block => AddLoads(block, step)).ToArray())];
        var units = present.ConvertAll(unit => rules.Units[unit]);
        var reach = supplies.Select((supply, step) => new IslandReach(outage, step, supply, units)).ToList();
        Units =
        [
            .. rules.Units.Select(
                (unit, index) =>
                    new UnitRows(
                        model,
                        outage,
                        index,
                        staging,
                        [.. reach.Select((island, step) => PlaceOf(unit, step, island))],
                        exact
                    )
            ),
        ];
        foreach (var (step, supply) in supplies.Index())
        {
            AddOwnBusBalance(step);
            present.ForEach(unit => model.Require(supply.Forms[unit] <= Units[unit].Steps[step].Running));
            if (!networkSteps.Contains(step))
            {
                AddZoneBalance(step, reach[step]);
            }
        }

        var shed = Loads.SelectMany(
            (terms, step) =>
                terms.Select(block => block.Loads.Sum(load => outage.ShedCost(load, step)) * (1 - block.Served))
        );
        Cost =
            Expression.Sum(shed)
            + (rules.Costs.FuelBurntPerLitre * Expression.Sum(Units.Select(unit => unit.BurntLitres)));
    }

    /// <summary>By step.</summary>
    public LoadTerms[][] Loads { get; }

    public UnitRows[] Units { get; }

    /// <summary>Of shed load and burnt fuel.</summary>
    public Expression Cost { get; }

    private (int Zone, int OwnBus, double Priority) Likeness(int load)
    {
        var node = rules.Network.Loads[load].Node;
        return (rules.Zones.OfNode[node], unitsAt.Contains(node) ? node : -1, rules.Priorities[load]);
    }

    private int NodeOf(LoadTerms block) => rules.Network.Loads[block.Loads[0]].Node;

    private (Expression OnGrid, Expression Fed) StateOf(int node, int step)
    {
        var (supply, zone) = (supplies[step], rules.Zones.OfNode[node]);
        return networkSteps.Contains(step) ? (supply.Live(zone), 0) : (supply.Islanded[zone], supply.Fed[zone]);
    }

    private LoadTerms AddLoads(int[] loads, int step)
    {
        var node = rules.Network.Loads[loads[0]].Node;
        var (onGrid, fed) = StateOf(node, step);
        var kvar = exact ? loads.Sum(load => outage.LevelOf(load, step) * rules.Network.Loads[load].Kvar) : 0;
        return new LoadTerms(
            loads,
            (loads.Sum(load => outage.DemandKw(load, step)), kvar),
            fed,
            UpTo(onGrid),
            UpTo(unitsAt.Contains(node) ? 1 - onGrid - fed : 0)
        );

        Expression UpTo(Expression most)
        {
            var share =
                most.Is(0) ? 0
                : exact && rules.Request.Shedding == Shedding.Whole ? model.Binary()
                : model.Share();
            model.Require(share <= most);
            return share;
        }
    }

    // A site takes one mobile unit, so a mobile battery can never take a mobile generator's power.
    private UnitPlace PlaceOf(Unit unit, int step, IslandReach reach)
    {
        var (onGrid, fed) = StateOf(unit.Node, step);
        var chargeKw = unitsAt[unit.Node]
            .Select(index => rules.Units[index])
            .Where(other => !ReferenceEquals(other, unit) && (other.Fleet is null || unit.Fleet is null))
            .Sum(other => other.ChargeKw);
        var ownKw = Loads[step].Where(block => NodeOf(block) == unit.Node).Sum(block => block.Demand.Kw) + chargeKw;
        return new UnitPlace(
            onGrid,
            fed,
            networkSteps.Contains(step) ? unit.Kw : reach.DemandKw(rules.ZoneOf(unit)),
            ownKw
        );
    }

    private void AddOwnBusBalance(int step)
    {
        var loadsAt = Loads[step].ToLookup(NodeOf);
        foreach (var bus in unitsAt)
        {
            var units = bus.Select(unit => Units[unit].Steps[step]).ToList();
            Balance(
                units.Select(unit => unit.ToOwnBus).Concat(loadsAt[bus.Key].Select(block => block.Taking(block.OwnBus)))
            );

            // A share of a unit serves only that share of its bus's load, however small the load is.
            foreach (var block in loadsAt[bus.Key])
            {
                model.Require(block.OwnBus <= Expression.Sum(units.Select(unit => unit.Running)));
            }
        }
    }

    private void AddZoneBalance(int step, IslandReach reach)
    {
        var given = Loads[step]
            .Where(block => !block.Grid.Is(0))
            .Select(block => (Zone: rules.Zones.OfNode[NodeOf(block)], Power: block.Taking(block.Grid)))
            .Concat(
                Units.Select((unit, index) => (Zone: rules.ZoneOf(rules.Units[index]), Power: unit.Steps[step].ToGrid))
            )
            .ToList();
        var mostKvar = exact
            ? rules.Units.Sum(unit => unit.Kvar) + Loads[step].Sum(block => Math.Abs(block.Demand.Kvar))
            : 0;
        foreach (var (index, link) in rules.Zones.Links.Index().Where(link => !supplies[step].Joins[link.Index].Is(0)))
        {
            var joins = supplies[step].Joins[index];
            var (backKw, forthKw) = reach.FlowLimitsKw(index);
            var flow = new Power(Flow(backKw, forthKw, joins), Flow(mostKvar, mostKvar, joins));
            given.AddRange((link.Other, flow), (link.One, new Power(-flow.Kw, -flow.Kvar)));
        }

        foreach (var zone in given.GroupBy(part => part.Zone, part => part.Power))
        {
            Balance(zone);
        }
    }

    private Expression Flow(double back, double forth, Expression joins)
    {
        var flow = back + forth == 0 ? 0 : model.Continuous(-back, forth);
        model.Require(flow <= forth * joins);
        model.Require(flow >= -back * joins);
        return flow;
    }

    private void Balance(IEnumerable<Power> given)
    {
        var sum = Power.Sum(given);
        model.Require(sum.Kw.EqualTo(0));
        model.Require(sum.Kvar.EqualTo(0));
    }
}
