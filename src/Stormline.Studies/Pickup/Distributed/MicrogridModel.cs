using Stormline.Optimization.Linear;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Distributed;

/// <summary>A microgrid's own buses, loads and units, with its copies of the values at its borders.</summary>
internal sealed class MicrogridModel
{
    private readonly PickupCase study;
    private readonly Errand errand;
    private readonly LinearModel model = new();
    private readonly List<BorderTerms> borders;

    public MicrogridModel(PickupCase study, Sample sample, Errand errand, bool withNetwork)
    {
        (this.study, this.errand) = (study, errand);
        borders =
        [
            .. from border in study.Layout.Borders
            where border.Touches(errand.Part)
            from step in Enumerable.Range(0, study.Steps)
            select BorderTerms.Add(model, study, border, step),
        ];
        var imports = borders.GroupBy(terms => terms.Step, (_, all) => ImportsOver([.. all]));
        Area = new AreaModel(model, study, sample, errand.PartIn(study.Layout), withNetwork, [.. imports]);
        Shared = [.. borders.SelectMany(terms => terms.Shared(Area))];
        Pickups = [.. Area.Pickups.Select(pickup => pickup.IsOn)];
        if (errand.Needs is null || HasUpperBorder)
        {
            model.Objective += errand.Pull.Cost(model, Shared);
        }

        if (errand.Needs is not null)
        {
            BindBorders();
        }
    }

    public AreaModel Area { get; }

    public Expression[] Shared { get; }

    public Expression[] Pickups { get; }

    public bool HasUpperBorder => borders.Exists(IsUpper);

    public Commitment Read(Solution solution) =>
        new(Area.Read(solution), [.. borders.Where(IsUpper).Select(terms => NeedAt(terms, solution))]);

    private bool IsUpper(BorderTerms terms) => terms.Border.Lower == errand.Part;

    private BorderNeed? NeedBelow(BorderTerms terms) =>
        IsUpper(terms) ? null : errand.Needs?[terms.Border.Lower][terms.Step];

    private Imports ImportsOver(List<BorderTerms> ofStep)
    {
        // Accepted offers keep the island's frequency limit already, so while they are held only power is agreed on.
        var grantKw = errand is { Held: not null, Needs: null } ? BorderTerms.MostKw(study) : 0;
        return new Imports(
            [.. ofStep.SelectMany(terms => terms.Injections(Sign(terms)))],
            grantKw + Expression.Sum(ofStep.Select(terms => Sign(terms) * terms.AllowanceKw)),
            [.. ofStep.Select(terms => NeedBelow(terms)?.SwingKw).OfType<double[]>()]
        );

        int Sign(BorderTerms terms) => IsUpper(terms) ? 1 : -1;
    }

    private void BindBorders()
    {
        var place = 0;
        foreach (var terms in borders)
        {
            var agreedKw = errand.Pull.Targets.Skip(place).Select(value => value * BorderTerms.ScaleKw(study));
            foreach (var row in NeedBelow(terms) is { } need ? Meet(terms, need) : Restrain(terms, agreedKw))
            {
                model.Add(row);
            }

            place += BorderTerms.Count(study, terms.Border);
        }
    }

    private IEnumerable<Row> Meet(BorderTerms terms, BorderNeed need)
    {
        yield return terms.AllowanceKw.EqualTo(need.AllowanceKw);
        foreach (var (index, phase) in terms.Phases.Index())
        {
            yield return terms.Kw[index].EqualTo(need.Kw[index]);
            yield return terms.Kvar[index].EqualTo(need.Kvar[index]);
            yield return terms.SquaredPu(Area, phase).Between(need.LeastSquaredPu[index], need.MostSquaredPu[index]);
        }
    }

    /// <param name="agreedKw">Begins with the loan, and then the power on each phase.</param>
    private IEnumerable<Row> Restrain(BorderTerms terms, IEnumerable<double> agreedKw)
    {
        var withinAgreed = terms.Kw.Prepend(terms.AllowanceKw).Zip(agreedKw, (kw, agreed) => kw <= Math.Max(0, agreed));
        return errand.Caution switch
        {
            Caution.WithinAgreed => withinAgreed.Skip(errand.Held is null ? 0 : 1),
            Caution.SelfSufficient =>
            [
                withinAgreed.First(),
                .. terms.Kw.Concat(terms.Kvar).Select(power => power.EqualTo(0)),
            ],
            _ => [],
        };
    }

    private BorderNeed NeedAt(BorderTerms terms, Solution solution)
    {
        var ranges = Array.ConvertAll(terms.Phases, phase => SquaredPuRange(terms, phase, solution));
        var frequency = Area.Frequency[terms.Step];
        return new BorderNeed(
            Array.ConvertAll(terms.Kw, kw => solution[kw]),
            Array.ConvertAll(terms.Kvar, kvar => solution[kvar]),
            solution[terms.AllowanceKw] + frequency.Check(solution).ExcessKw,
            frequency.SwingKw(solution),
            Array.ConvertAll(ranges, range => range.Least),
            Array.ConvertAll(ranges, range => range.Most)
        );
    }

    // With its flows fixed, a change of the squared voltage at the border moves all of its own by as much.
    private (double Least, double Most) SquaredPuRange(BorderTerms terms, int phase, Solution solution)
    {
        var own =
            from node in Area.Area.Nodes
            where study.Network.PhasesAt(node).Contains(phase)
            select (node, Least: Math.Pow(study.Limits.MinPu[node], 2), Most: Math.Pow(study.Limits.MaxPu[node], 2));
        var promised =
            from below in borders
            let index = Array.IndexOf(below.Phases, phase)
            let need = NeedBelow(below)
            where below.Step == terms.Step && need is not null && index >= 0
            select (node: below.Border.Node, Least: need.LeastSquaredPu[index], Most: need.MostSquaredPu[index]);
        var ranges = own.Concat(promised).ToList();
        var squaredPu = Area.Flows[terms.Step].SquaredPuIn(solution);
        var now = solution[terms.SquaredPu(Area, phase)];
        return (
            now + Math.Min(0, ranges.Max(range => range.Least - At(range.node))),
            now + Math.Max(0, ranges.Min(range => range.Most - At(range.node)))
        );

        double At(int node) => squaredPu(node, phase);
    }
}
