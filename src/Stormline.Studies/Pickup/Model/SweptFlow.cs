using System.Numerics;
using Stormline.Optimization.Linear;
using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Pickup.Model;

/// <summary>
/// The same flow as <see cref="AreaFlow"/> with no variables of its own, for a large area. On a tree every flow and
/// voltage is linear in what the nodes take, so a sweep finds the few limits that bind, and only those become rows.
/// The caller balances each phase as a whole.
/// </summary>
internal sealed class SweptFlow : IAreaFlow
{
    // Rows of squared voltages are in percent, which brings their coefficients nearer to 1.
    private const double Percent = 100;
    private const double ToleranceSquaredPu = 1e-6;
    private const double ToleranceKva = 5e-4;
    private const int MostRatingRows = 24;
    private const double MostMarginSquaredPu = 0.04;

    private readonly ThreePhaseNetwork network;
    private readonly Limits limits;
    private readonly AreaTree tree;
    private readonly IReadOnlyList<Expression> taps;
    private readonly Expression[] rootSquaredPu;
    private readonly List<(int Place, int Phase, Expression Kw, Expression Kvar)> demands;

    public SweptFlow(LinearModel model, PickupCase study, Area area, AreaTree tree, StepTerms terms)
    {
        (network, limits, this.tree, taps) = (study.Network, study.Limits, tree, terms.Taps!);
        MarginShare = model.Share();
        var root = tree.Twigs[0].Node;
        rootSquaredPu =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(_ =>
                    area.Former is { } former
                        ? Math.Pow(study.RootOf(former).Pu, 2)
                        : model.Continuous(Math.Pow(limits.MinPu[root], 2), Math.Pow(limits.MaxPu[root], 2))
                ),
        ];
        var demand = terms.Demand(network, terms.CapacitorShares!);
        demands =
        [
            .. from twig in tree.Twigs.Index()
            from phase in network.PhasesAt(twig.Item.Node)
            let taken = demand[(3 * twig.Item.Node) + phase]
            where !taken.Kw.Is(0) || !taken.Kvar.Is(0)
            select (twig.Index, phase, taken.Kw, taken.Kvar),
        ];
    }

    /// <summary>How much of a margin above the lower limit the voltages keep. None is needed.</summary>
    public Expression MarginShare { get; }

    public Expression SquaredPu(int node, int phase)
    {
        // What a node takes drops the voltage over the part of the path that the two share.
        var path = tree.PathFrom(tree.PlaceOf[node]).ToHashSet();
        var dropPerKva = new Complex[tree.Twigs.Length][];
        dropPerKva[0] = new Complex[3];
        for (var place = 1; place < dropPerKva.Length; place++)
        {
            var twig = tree.Twigs[place];
            dropPerKva[place] = path.Contains(place)
                ? [.. dropPerKva[twig.Parent].Zip(network.Branches[twig.Branch].DropPerKva[phase], Complex.Add)]
                : dropPerKva[twig.Parent];
        }

        var drops = demands.Select(demand =>
            (dropPerKva[demand.Place][demand.Phase].Real * demand.Kw)
            + (dropPerKva[demand.Place][demand.Phase].Imaginary * demand.Kvar)
        );
        var rises = path.Select(place => Rise(tree.Twigs[place], phase));
        return rootSquaredPu[phase] + Expression.Sum(rises) - Expression.Sum(drops);
    }

    public Func<int, int, double> SquaredPuIn(Solution solution)
    {
        var squaredPu = Voltages(solution, Flows(solution));
        return (node, phase) => squaredPu[(3 * tree.PlaceOf[node]) + phase];
    }

    public IEnumerable<Row> Broken(Solution solution)
    {
        var kva = Flows(solution);
        var marginSquaredPu = MostMarginSquaredPu * solution[MarginShare];
        return [.. OutOfRange(Voltages(solution, kva), marginSquaredPu), .. Overloads(kva)];
    }

    // By 3 × place + phase, what the node and all beyond it take.
    private Complex[] Flows(Solution solution)
    {
        var kva = new Complex[3 * tree.Twigs.Length];
        demands.ForEach(each => kva[(3 * each.Place) + each.Phase] = new(solution[each.Kw], solution[each.Kvar]));
        for (var at = kva.Length - 1; at >= 3; at--)
        {
            kva[(3 * tree.Twigs[at / 3].Parent) + (at % 3)] += kva[at];
        }

        return kva;
    }

    private double[] Voltages(Solution solution, Complex[] kva)
    {
        var squaredPu = new double[kva.Length];
        for (var at = 0; at < kva.Length; at++)
        {
            var (twig, phase) = (tree.Twigs[at / 3], at % 3);
            squaredPu[at] =
                at < 3
                    ? solution[rootSquaredPu[phase]]
                    : squaredPu[(3 * twig.Parent) + phase]
                        + (twig.Regulated == at / 3 ? solution[Rise(twig, phase)] : FixedRise(twig))
                        - Drop(network.Branches[twig.Branch].DropPerKva[phase], kva.AsSpan(at - phase, 3));
        }

        return squaredPu;
    }

    private static double Drop(Complex[] perKva, ReadOnlySpan<Complex> kva)
    {
        var drop = 0.0;
        for (var phase = 0; phase < 3; phase++)
        {
            drop += (perKva[phase] * Complex.Conjugate(kva[phase])).Real;
        }

        return drop;
    }

    private double FixedRise(Twig twig) => twig.Direction * network.Branches[twig.Branch].FixedRise;

    private Expression Rise(Twig twig, int phase) =>
        FixedRise(twig)
        + Expression.Sum(
            from unit in network.TapUnitsOn[twig.Branch]
            where network.TapUnits[unit].Phases.HasFlag(PhaseSets.Only(phase))
            select twig.Direction * network.TapUnits[unit].RisePerStep * taps[unit]
        );

    // The lowest and the highest on each phase behind each regulator. Mending those mends most of the others.
    private IEnumerable<Row> OutOfRange(double[] squaredPu, double marginSquaredPu)
    {
        var broken = new List<(Twig Twig, int Phase, double Excess)>();
        foreach (var (place, twig) in tree.Twigs.Index())
        {
            var (least, most) = Range(twig.Node);
            foreach (var phase in network.PhasesAt(twig.Node))
            {
                var squared = squaredPu[(3 * place) + phase];
                var excess = squared > most ? squared - most : Math.Min(0, squared - least - marginSquaredPu);
                if (Math.Abs(excess) > ToleranceSquaredPu)
                {
                    broken.Add((twig, phase, excess));
                }
            }
        }

        return from alike in broken.GroupBy(each => (each.Twig.Regulated, each.Phase, IsHigh: each.Excess > 0))
               let node = alike.MaxBy(each => Math.Abs(each.Excess)).Twig.Node
               let percent = Percent * SquaredPu(node, alike.Key.Phase)
               select alike.Key.IsHigh
                   ? percent <= Percent * Range(node).Most
                   : percent >= Percent * (Range(node).Least + (MostMarginSquaredPu * MarginShare));
    }

    private (double Least, double Most) Range(int node) =>
        (limits.MinPu[node] * limits.MinPu[node], limits.MaxPu[node] * limits.MaxPu[node]);

    private IEnumerable<Row> Overloads(Complex[] kva)
    {
        var broken = new List<(int Place, int Phase, Complex Kva, double RatingKva)>();
        foreach (var (place, twig) in tree.Twigs.Index().Skip(1))
        {
            var phases = network.PhasesOn(twig.Branch);
            foreach (var phase in phases)
            {
                var (flow, ratingKva) = (kva[(3 * place) + phase], limits.RatingKva[twig.Branch] / phases.Length);
                if (!ApparentPower.Within(flow.Real, flow.Imaginary, ratingKva + ToleranceKva))
                {
                    broken.Add((place, phase, flow, ratingKva));
                }
            }
        }

        // Branches in a row carry the same flow, and only the weakest needs a row.
        return broken
            .OrderByDescending(each => each.Kva.Magnitude / each.RatingKva)
            .DistinctBy(each => (each.Phase, each.Kva))
            .Take(MostRatingRows)
            .Select(each => RatingRow(each.Place, each.Phase, each.Kva, each.RatingKva));
    }

    private Row RatingRow(int top, int phase, Complex kva, double ratingKva)
    {
        var isBeyond = new bool[tree.Twigs.Length];
        for (var place = top; place < isBeyond.Length; place++)
        {
            isBeyond[place] = place == top || isBeyond[tree.Twigs[place].Parent];
        }

        var facet = ApparentPower.Facets.MaxBy(side => Math.Abs((side.Kw * kva.Real) + (side.Kvar * kva.Imaginary)));
        var beyond = demands.Where(demand => demand.Phase == phase && isBeyond[demand.Place]);
        return Expression
            .Sum(beyond.Select(demand => (facet.Kw * demand.Kw) + (facet.Kvar * demand.Kvar)))
            .Between(-ratingKva, ratingKva);
    }
}
