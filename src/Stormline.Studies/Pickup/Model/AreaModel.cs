using Stormline.Optimization.Linear;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Pickup.Model;

/// <summary>What crosses an area's borders in one step.</summary>
/// <param name="SwingsKw">For each microgrid below whose plan is fixed, its net load by scenario less its CVaR.</param>
internal sealed record Imports(
    IReadOnlyList<InjectionTerm> Power,
    Expression AllowanceKw,
    IReadOnlyList<double[]> SwingsKw
);

/// <summary>The mixed-integer model of one area over all steps. Its cost is the plan's value, negated.</summary>
internal sealed class AreaModel
{
    // Above this, a variable for each flow and voltage makes even the relaxed model slow.
    private const int MostNodesWithVariables = 200;
    private const double MarginWorthShare = 5e-4;
    private const double UsualFormerShare = 0.8;

    private readonly Dictionary<int, Expression[]> isOn;
    private readonly Dictionary<int, Expression[]> levels;
    private readonly Dictionary<int, UnitTerms[]> units;
    private readonly Dictionary<int, Expression[]> taps;
    private readonly Dictionary<int, Expression[]> capacitors;

    /// <param name="sample">Null leaves the frequency limit out.</param>
    /// <param name="imports">By step. Nothing for a whole island.</param>
    /// <param name="withNetwork">Without it each phase only balances as a whole, and only spurs have ratings.</param>
    /// <param name="order">The step of each load that is picked up, where the model only dispatches.</param>
    public AreaModel(
        LinearModel model,
        PickupCase study,
        Sample? sample,
        Area area,
        bool withNetwork,
        IReadOnlyList<Imports>? imports = null,
        IReadOnlyDictionary<int, int>? order = null
    )
    {
        (Model, Study, Area) = (model, study, area);
        var steps = Enumerable.Range(0, study.Steps).ToList();
        imports ??= steps.ConvertAll(_ => new Imports([], 0, []));
        isOn = area.Loads.ToDictionary(
            load => load,
            load =>
                order is null
                    ? LoadThatStaysOn()
                    : [.. steps.Select(step => (Expression)Math.Min(1, study.Level(order, load, step)))]
        );
        levels = isOn.ToDictionary(load => load.Key, load => WithColdLoad(load.Value));
        units = area.Units.ToDictionary(unit => unit, unit => UnitRows.Add(model, study, unit, area));
        taps = study
            .Network.TapUnits.Index()
            .Where(unit => withNetwork && area.Branches.Contains(unit.Item.Branch))
            .ToDictionary(unit => unit.Index, unit => Positions(-unit.Item.MostSteps, unit.Item.MostSteps));
        capacitors = study
            .Network.Capacitors.Index()
            .Where(bank => area.Nodes.Contains(bank.Item.Node))
            .ToDictionary(bank => bank.Index, _ => Positions(0, 1));
        Frequency = sample is null
            ? []
            : steps.ConvertAll(step => new FrequencyRows(
                this,
                sample,
                step,
                AllowanceKw(step) + imports[step].AllowanceKw,
                imports[step].SwingsKw
            ));
        var terms = steps.ConvertAll(step => TermsAt(step, imports[step]));
        var tree = withNetwork && area.Nodes.Length > MostNodesWithVariables ? new AreaTree(study, area) : null;
        Flows =
            !withNetwork ? []
            : tree is null ? terms.ConvertAll(each => new AreaFlow(model, study, area, each))
            : terms.ConvertAll(each => new SweptFlow(model, study, area, tree, each));
        if (Flows is not [AreaFlow, ..])
        {
            terms.ForEach(BalancePhases);
            RateSpurs();
        }

        model.Objective = Cost =
            GenerationCost()
            + OperationCost()
            - Expression.Sum(isOn.Select(load => study.StepValue(load.Key) * Expression.Sum(load.Value)));
    }

    public LinearModel Model { get; }

    public PickupCase Study { get; }

    public Area Area { get; }

    /// <summary>The plan's own part of the objective, whatever is added to that later.</summary>
    public Expression Cost { get; }

    public IReadOnlyList<FrequencyRows> Frequency { get; }

    /// <summary>By step. Empty without the network.</summary>
    public IReadOnlyList<IAreaFlow> Flows { get; }

    /// <summary>The binaries that say whether each load is on in each step.</summary>
    public IEnumerable<(int Load, int Step, Expression IsOn)> Pickups =>
        isOn.SelectMany(load => load.Value.Select((on, step) => (load.Key, step, on)));

    /// <summary>A load's power as a multiple of its nominal power, with the cold load of its first step.</summary>
    public Expression Level(int load, int step) => levels[load][step];

    /// <summary>
    /// A small cost that prefers, among equal plans, flat voltages, even phases, few kvar, and room for the losses on
    /// the unit that holds the voltage.
    /// </summary>
    public Expression Unsteadiness() =>
        Expression.Sum(
            from unit in units
            where Study.Units[unit.Key].Rating is not PickupRenewable { Kvar: 0 }
            from step in Enumerable.Range(0, Flows.Count)
            let node = Study.Units[unit.Key].Node
            let flat = Math.Pow(Study.RootOf(Study.Layout.Islands[Area.Island].Former!.Value).Pu, 2)
            let voltages = Study
                .Network.PhasesAt(node)
                .Select(phase => Size(Flows[step].SquaredPu(node, phase) - flat))
            select Expression.Sum(voltages)
                + (1e-4 * Expression.Sum(unit.Value[step].Injections.Select(injection => Size(injection.Kvar))))
                + (5e-4 * Unbalance(unit.Value[step].Injections))
                + (unit.Key == Area.Former ? 2e-3 * BeyondUsualKw(unit.Key, step) : 0)
        );

    /// <summary>
    /// The linear flow of a large area is too hopeful by up to 0.02 p.u., so a dispatch may spend a little of its value
    /// on staying above the lower limit. The model then bounds nothing.
    /// </summary>
    public void PreferVoltageMargin() =>
        Model.Objective -=
            MarginWorthShare
            * Area.Loads.Sum(Study.StepValue)
            * Expression.Sum(Flows.OfType<SweptFlow>().Select(flow => flow.MarginShare));

    /// <summary>The same binaries, with their values in an order.</summary>
    public List<(Expression IsOn, double Value)> PickupsIn(IReadOnlyDictionary<int, int> order) =>
        [.. Pickups.Select(pickup => (pickup.IsOn, Math.Min(1, Study.Level(order, pickup.Load, pickup.Step))))];

    public void FixPickups(IReadOnlyDictionary<int, int> order) =>
        PickupsIn(order).ForEach(pickup => Model.Add(pickup.IsOn.EqualTo(pickup.Value)));

    /// <summary>Keeps every battery responding that would at rest.</summary>
    public void FixResponse() =>
        units
            .Where(unit => Study.RespondsAtRest(Study.Units[unit.Key].Rating))
            .SelectMany(unit => unit.Value)
            .ToList()
            .ForEach(terms => Model.Require(terms.Responds >= 1));

    public PickupPlan Read(Solution solution)
    {
        int[] Whole(Expression[] values) => Array.ConvertAll(values, value => (int)Math.Round(solution[value]));
        return new PickupPlan(
            isOn.Select(load => (load.Key, Step: Array.IndexOf(Whole(load.Value), 1)))
                .Where(load => load.Step >= 0)
                .ToDictionary(),
            units.ToDictionary(
                unit => unit.Key,
                unit => Array.ConvertAll(unit.Value, terms => UnitRows.Read(Study, terms, solution))
            ),
            taps.ToDictionary(unit => unit.Key, unit => Whole(unit.Value)),
            capacitors.ToDictionary(bank => bank.Key, bank => Whole(bank.Value))
        );
    }

    private Expression[] Positions(int least, int most) =>
        [.. Enumerable.Range(0, Study.Steps).Select(_ => Model.Add(new Variable(least, most, IsInteger: true)))];

    private Expression[] LoadThatStaysOn()
    {
        var on = Positions(0, 1);
        foreach (var (before, now) in on.Zip(on.Skip(1)))
        {
            Model.Add(now >= before);
        }

        return on;
    }

    private Expression[] WithColdLoad(Expression[] on) =>
        [.. on.Zip(on.Prepend(0), (now, before) => now + (Study.ColdShare * (now - before)))];

    private Expression AllowanceKw(int step) =>
        Study.Request.FrequencyResponse
        * Expression.Sum(units.Select(unit => Study.Units[unit.Key].Rating.Kw * unit.Value[step].Responds));

    private StepTerms TermsAt(int step, Imports imports)
    {
        var (network, own) = (Study.Network, Area.Branches.ToHashSet());
        return new StepTerms(
            [.. network.Branches.Select((_, branch) => own.Contains(branch) ? 1 : Expression.Zero)],
            [],
            [.. network.LoadKva.Select((_, load) => isOn.ContainsKey(load) ? Level(load, step) : 0)]
        )
        {
            Injections = [.. units.Values.SelectMany(unit => unit[step].Injections), .. imports.Power],
            Taps = [.. network.TapUnits.Select((_, unit) => taps.GetValueOrDefault(unit)?[step] ?? 0)],
            CapacitorShares =
            [
                .. network.Capacitors.Select((_, bank) => capacitors.GetValueOrDefault(bank)?[step] ?? 0),
            ],
        };
    }

    private void BalancePhases(StepTerms terms)
    {
        foreach (
            var phase in terms
                .Demand(Study.Network, terms.CapacitorShares!)
                .Index()
                .Where(at => !at.Item.Kw.Is(0) || !at.Item.Kvar.Is(0))
                .GroupBy(at => at.Index % 3, at => at.Item)
        )
        {
            Model.Require(Expression.Sum(phase.Select(demand => demand.Kw)).EqualTo(0));
            Model.Require(Expression.Sum(phase.Select(demand => demand.Kvar)).EqualTo(0));
        }
    }

    private void RateSpurs()
    {
        var rows =
            from spur in Spur.Of(Study, Area)
            from step in Enumerable.Range(0, Study.Steps)
            from row in spur.Rows(load => Level(load, step))
            select row;
        rows.ToList().ForEach(Model.Require);
    }

    private Expression GenerationCost() =>
        Study.Request.Prices.GenerationPerKwh
        * Study.Request.StepHours
        * Expression.Sum(
            units
                .Where(unit => Study.Units[unit.Key].Rating is PickupGenerator)
                .SelectMany(unit => unit.Value)
                .Select(terms => terms.Kw)
        );

    // Taps start where the feeder file has them, and capacitors start off.
    private Expression OperationCost() =>
        Study.Request.Prices.Operation
        * Expression.Sum(
            taps.Select(unit => (Study.Network.TapUnits[unit.Key].Start, Positions: unit.Value))
                .Concat(capacitors.Values.Select(states => (Start: 0, Positions: states)))
                .SelectMany(device =>
                    device.Positions.Prepend(device.Start).Zip(device.Positions, (before, now) => Size(now - before))
                )
        );

    private Expression BeyondUsualKw(int unit, int step)
    {
        var beyondKw = Model.Continuous();
        Model.Add(beyondKw >= units[unit][step].Kw - (UsualFormerShare * Study.Units[unit].Rating.Kw));
        return beyondKw;
    }

    private Expression Unbalance(IReadOnlyList<InjectionTerm> phases) =>
        Expression.Sum(
            phases
                .Zip(phases.Skip(1).Append(phases[0]))
                .Where(_ => phases.Count > 1)
                .Select(pair => Size(pair.First.Kw - pair.Second.Kw) + Size(pair.First.Kvar - pair.Second.Kvar))
        );

    // The absolute value, where the objective pushes it down.
    private Expression Size(Expression value)
    {
        var (above, below) = (Model.Continuous(), Model.Continuous());
        Model.Add(value.EqualTo(above - below));
        return above + below;
    }
}
