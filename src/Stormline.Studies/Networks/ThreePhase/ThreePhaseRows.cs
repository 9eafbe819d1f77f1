using Stormline.Optimization.Linear;

namespace Stormline.Studies.Networks.ThreePhase;

/// <summary>
/// Unbalanced LinDistFlow of one time step, as rows of a model. A branch whose state is the constant 0 costs nothing,
/// so the rows can cover a part of the network.
/// </summary>
internal sealed class ThreePhaseRows
{
    // Squared voltages are held in percent, which brings their rows' coefficients nearer to 1.
    private const double Percent = 100;

    private readonly LinearModel model;
    private readonly ThreePhaseNetwork network;
    private readonly Limits limits;
    private readonly StepTerms terms;

    // By 3 × node + phase. The balance is the power that leaves the node, which must come to nothing.
    private readonly (Expression Kw, Expression Kvar)[] balance;
    private readonly Expression?[] squaredPercent;
    private readonly List<(Expression Kw, Expression Kvar, double RatingKva)> rated = [];
    private readonly Dictionary<int, (Expression Kw, Expression Kvar)> supplies = [];

    /// <param name="lazyRatings">Holds kW and kvar within a rating each alone, and leaves the rest to <see
    /// cref="BrokenRatings"/>.</param>
    public ThreePhaseRows(
        LinearModel model,
        ThreePhaseNetwork network,
        Limits limits,
        StepTerms terms,
        bool lazyRatings = false
    )
    {
        (this.model, this.network, this.limits, this.terms) = (model, network, limits, terms);
        CapacitorShares = terms.CapacitorShares ?? [.. network.Capacitors.Select(_ => model.Share())];
        Taps = terms.Taps ?? [.. network.TapUnits.Select(unit => model.Continuous(-unit.MostSteps, unit.MostSteps))];
        balance = terms.Demand(network, CapacitorShares);
        squaredPercent = new Expression?[balance.Length];

        var (mostKw, mostKvar) = (MostFlow(demand => demand.Kw), MostFlow(demand => demand.Kvar));
        foreach (
            var branch in Enumerable.Range(0, network.Branches.Count).Where(branch => !terms.Conducts[branch].Is(0))
        )
        {
            AddBranch(branch, mostKw, mostKvar);
        }

        foreach (var root in terms.Roots.Where(root => !root.Forms.Is(0)))
        {
            AddRoot(root, mostKw, mostKvar);
        }

        foreach (var (kw, kvar) in balance)
        {
            model.Require(kw.EqualTo(0));
            model.Require(kvar.EqualTo(0));
        }

        foreach (var row in lazyRatings ? [] : rated.SelectMany(RatingRows))
        {
            model.Require(row);
        }
    }

    public IReadOnlyList<Expression> CapacitorShares { get; }

    public IReadOnlyList<Expression> Taps { get; }

    public Expression SquaredPu(int node, int phase) => 1 / Percent * SquaredPercent(node, phase);

    /// <summary>
    /// What a root gives on all phases together, beyond the injections at its node. No rating limits it here.
    /// </summary>
    public (Expression Kw, Expression Kvar) Supply(int root) =>
        supplies.GetValueOrDefault(root, (Expression.Zero, Expression.Zero));

    /// <summary>For each phase that a solution overloads, the row that it breaks most.</summary>
    public IEnumerable<Row> BrokenRatings(Solution solution) =>
        from flow in rated
        let kva = (Kw: solution[flow.Kw], Kvar: solution[flow.Kvar])
        where !ApparentPower.Within(kva.Kw, kva.Kvar, flow.RatingKva * (1 + 1e-6))
        select RatingRows(flow).MaxBy(row => Math.Abs(new Expression(row.Terms).ValueAt(solution.Values!)));

    private static IEnumerable<Row> RatingRows((Expression Kw, Expression Kvar, double RatingKva) flow) =>
        ApparentPower.Facets.Select(facet =>
            ((facet.Kw * flow.Kw) + (facet.Kvar * flow.Kvar)).Between(-flow.RatingKva, flow.RatingKva)
        );

    private Expression SquaredPercent(int node, int phase) =>
        squaredPercent[(3 * node) + phase] ??= model.Continuous(
            Percent * Math.Pow(limits.MinPu[node], 2),
            Percent * Math.Pow(limits.MaxPu[node], 2)
        );

    private void AddBranch(int index, Func<int?, int, double> mostKw, Func<int?, int, double> mostKvar)
    {
        var (branch, conducts, phases) = (
            network.Radial.Branches[index],
            terms.Conducts[index],
            network.PhasesOn(index)
        );
        var ratingKva = limits.RatingKva[index] / phases.Length;
        var drops = Array.ConvertAll(phases, _ => Expression.Zero);
        foreach (var phase in phases)
        {
            var kw = Switched(Math.Min(ratingKva, mostKw(index, phase)), conducts);
            var kvar = Switched(Math.Min(ratingKva, mostKvar(index, phase)), conducts);
            Leave(branch.From, phase, kw, kvar);
            Leave(branch.To, phase, -kw, -kvar);
            rated.Add((kw, kvar, ratingKva));
            foreach (var (row, affected) in phases.Index())
            {
                var perKva = network.Branches[index].DropPerKva[affected][phase];
                drops[row] += (perKva.Real * kw) + (perKva.Imaginary * kvar);
            }
        }

        foreach (var (row, phase) in phases.Index())
        {
            var rise =
                network.Branches[index].FixedRise
                + Expression.Sum(
                    from unit in network.TapUnitsOn[index]
                    where network.TapUnits[unit].Phases.HasFlag(PhaseSets.Only(phase))
                    select network.TapUnits[unit].RisePerStep * Taps[unit]
                );
            var mismatch = SquaredPercent(branch.To, phase) - SquaredPercent(branch.From, phase) - (Percent * rise);
            model.RequireWithin(mismatch + (Percent * drops[row]), Magnitude(mismatch) * (1 - conducts));
        }
    }

    private void AddRoot(RootTerm root, Func<int?, int, double> mostKw, Func<int?, int, double> mostKvar)
    {
        foreach (var phase in network.PhasesAt(root.Node))
        {
            var (kw, kvar) = (Switched(mostKw(null, phase), root.Forms), Switched(mostKvar(null, phase), root.Forms));
            Leave(root.Node, phase, -kw, -kvar);
            supplies[root.Node] = (Supply(root.Node).Kw + kw, Supply(root.Node).Kvar + kvar);
            var offset = SquaredPercent(root.Node, phase) - (Percent * root.Pu * root.Pu);
            model.RequireWithin(offset, Magnitude(offset) * (1 - root.Forms));
        }
    }

    private Expression Switched(double most, Expression on)
    {
        if (most == 0)
        {
            return Expression.Zero;
        }

        var flow = model.Continuous(-most, most);
        model.RequireWithin(flow, most * on);
        return flow;
    }

    private void Leave(int node, int phase, Expression kw, Expression kvar) =>
        balance[(3 * node) + phase] = (balance[(3 * node) + phase].Kw + kw, balance[(3 * node) + phase].Kvar + kvar);

    // The most that a phase of a branch can carry, or with no branch, that a root can give. A branch with no root or
    // tie below it carries only what is taken or given there.
    private Func<int?, int, double> MostFlow(Func<(Expression Kw, Expression Kvar), Expression> part)
    {
        var radial = network.Radial;
        var below = Enumerable
            .Range(0, 3)
            .Select(phase =>
                radial.SumBelow(radial.Nodes.Select((_, node) => (node, Magnitude(part(balance[(3 * node) + phase])))))
            )
            .ToArray();
        var tieEnds = radial
            .Branches.Where((_, branch) => branch >= radial.TreeBranches && !terms.Conducts[branch].Is(0))
            .SelectMany(tie => new[] { tie.From, tie.To });
        var feeds = radial.SumBelow(terms.Roots.Select(root => root.Node).Concat(tieEnds).Select(node => (node, 1.0)));
        return (branch, phase) =>
            below[phase][branch is { } index && index < radial.TreeBranches && feeds[index + 1] == 0 ? index + 1 : 0];
    }

    private double Magnitude(Expression expression)
    {
        var (least, most) = (expression.Constant, expression.Constant);
        foreach (var (index, coefficient) in expression.Merged())
        {
            var (atLower, atUpper) = (
                coefficient * model.Variables[index].Lower,
                coefficient * model.Variables[index].Upper
            );
            (least, most) = (least + Math.Min(atLower, atUpper), most + Math.Max(atLower, atUpper));
        }

        return Math.Max(-least, most);
    }
}
