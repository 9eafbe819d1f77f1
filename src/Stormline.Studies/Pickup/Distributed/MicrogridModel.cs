using Stormline.Optimization.Linear;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Distributed;

/// <summary>
/// A microgrid's own buses, loads and units, with its copies of the values at its borders and their prices.
/// </summary>
internal sealed class MicrogridModel
{
    private readonly PickupCase study;
    private readonly MicrogridOrder order;
    private readonly LinearModel model = new();
    private readonly List<BorderTerms> borders;

    public MicrogridModel(PickupCase study, Outcomes outcomes, MicrogridOrder order, bool withNetwork)
    {
        (this.study, this.order) = (study, order);
        borders = [.. study.Layout.Borders.Where(border => border.Upper == order.Part || border.Lower == order.Part)
            .SelectMany(border => Enumerable.Range(0, study.Steps)
            .Select(step => BorderTerms.Add(model, study, border, step)))];
        var imports = borders.GroupBy(terms => terms.Step, (_, all) => new Imports(
            [.. all.SelectMany(terms => terms.Injections(Sign(terms)))],
                Expression.Sum(all.Select(terms => Sign(terms) * terms.AllowanceKw))));
        var part = study.Layout.Parts[order.Part] with { MaySpill = order.MaySpill };
        Area = new AreaModel(model, study, outcomes, part, Strategy.Distributed, withNetwork, [.. imports]);
        Shared = [.. borders.SelectMany(terms => terms.Shared(Area))];
        Pickups = [.. Area.Pickups.Select(pickup => pickup.IsOn)];
        if (order.Needs is null || HasUpperBorder)
        {
            model.Objective += order.Pull.Cost(model, Shared);
        }

        if (order.Needs is not null)
        {
            BindBorders();
        }
    }

    public AreaModel Area { get; }

    public Expression[] Shared { get; }

    public Expression[] Pickups { get; }

    public bool HasUpperBorder => borders.Exists(terms => Sign(terms) > 0);

    public Commitment Read(Solution solution) =>
        new(Area.Read(solution), [.. borders.Where(terms => Sign(terms) > 0).Select(terms => NeedAt(terms, solution))]);

    private void BindBorders()
    {
        var place = 0;
        foreach (var terms in borders)
        {
            if (Sign(terms) < 0)
            {
                Meet(terms, order.Needs![terms.Border.Lower][terms.Step]);
            }
            else
            {
                Restrain(terms, Array.ConvertAll(
                    order.Pull.Targets[place..(place + 1 + terms.Phases.Length)], value =>
                        value * BorderTerms.ScaleKw(study)));
            }

            place += BorderTerms.Count(study, terms.Border);
        }
    }

    private int Sign(BorderTerms terms) => terms.Border.Lower == order.Part ? 1 : -1;

    private void Meet(BorderTerms terms, BorderNeed need)
    {
        model.Add(terms.AllowanceKw.EqualTo(need.AllowanceKw));
        foreach (var (index, phase) in terms.Phases.Index())
        {
            model.Add(terms.Kw[index].EqualTo(need.Kw[index]));
            model.Add(terms.Kvar[index].EqualTo(need.Kvar[index]));
            model.Add(terms.SquaredPu(Area, phase).Between(need.LeastSquaredPu[index], need.MostSquaredPu[index]));
        }
    }

    /// <param name="agreedKw">The loan, then the power on each phase.</param>
    private void Restrain(BorderTerms terms, double[] agreedKw)
    {
        IEnumerable<Row> rows = order.Caution switch
        {
            Caution.WithinAgreed =>
                terms.Kw.Prepend(terms.AllowanceKw).Zip(agreedKw, (kw, agreed) => kw <= Math.Max(0, agreed)),
            Caution.SelfSufficient => terms.Kw.Concat(terms.Kvar).Select(power => power.EqualTo(0))
                .Append(terms.AllowanceKw <= Math.Max(0, agreedKw[0])),
            _ => [],
        };
        foreach (var row in rows)
        {
            model.Add(row);
        }
    }

    // With its flows fixed, a change of the squared voltage at the border moves all of its own by as much.
    private BorderNeed NeedAt(BorderTerms terms, Solution solution)
    {
        var ranges = Array.ConvertAll(terms.Phases, phase =>
        {
            var own = Area.Area.Nodes.Where(node => study.Network.PhasesAt(node).Contains(phase))
                .Select(node =>
                    (Node: node, Least: Math.Pow(study.Limits.MinPu[node], 2), Most: Math.Pow(study.Limits.MaxPu[node], 2)));
            var promised =
                from below in borders
                let index = Array.IndexOf(below.Phases, phase)
                where below.Step == terms.Step && Sign(below) < 0 && index >= 0
                let need = order.Needs![below.Border.Lower][terms.Step]
                select (below.Border.Node, Least: need.LeastSquaredPu[index], Most: need.MostSquaredPu[index]);
            var now = solution[terms.SquaredPu(Area, phase)];
            var room = own.Concat(promised)
                .Select(range => (range.Least, range.Most, Shift: now
                - solution[Area.Flows[terms.Step].SquaredPu(range.Node, phase)])).ToList();
            return (Least: Math.Min(now, room.Max(range => range.Least + range.Shift)),
                Most: Math.Max(now, room.Min(range => range.Most + range.Shift)));
        });
        return new BorderNeed(
            Array.ConvertAll(terms.Kw, kw => solution[kw]),
            Array.ConvertAll(terms.Kvar, kvar => solution[kvar]),
            solution[terms.AllowanceKw] + Area.Frequency[terms.Step].Check(solution).ExcessKw,
            Array.ConvertAll(ranges, range => range.Least),
            Array.ConvertAll(ranges, range => range.Most));
    }
}
