using System.Collections.Concurrent;
using Stormline.Optimization.Decomposition;
using Stormline.Optimization.Linear;
using Stormline.Optimization.TwoStage;
using Stormline.Studies.Preparedness.Scheduling;
using Stormline.Studies.Preparedness.Search;
using Stormline.Uncertainty;

namespace Stormline.Studies.Preparedness.Model;

/// <summary>Minimise the staging cost plus the CVaR of the loss (4.20).</summary>
internal sealed class PreparednessProblem(StormRules rules, IReadOnlyList<Outage> outages, double alpha)
    : ITwoStageProblem
{
    private readonly ConcurrentDictionary<(int Scenario, string Plan), double> losses = [];
    private readonly ConcurrentDictionary<int, bool> limitsBind = [];

    public StagingVariables Variables { get; } = new(rules, outages.Max(outage => outage.Steps));

    public FirstStage FirstStage => Variables.FirstStage;

    public IReadOnlyList<double> Probabilities { get; } = [.. outages.Select(outage => outage.Scenario.Probability)];

    public double Alpha => alpha;

    public bool IsRelaxed => true;

    public bool IsAlwaysFeasibleAtACost => true;

    public bool IsCoarse { get; } = outages.Any(outage => !outage.IsCalm && Scheduler.IsLarge(outage));

    // Where every storm has a model, that leads to better plans than a search by appraisals does.
    public bool HasLocalSearch => IsCoarse;

    public double FirstSearchSeconds => 2;

    private Appraiser Appraiser => field ??= new Appraiser(rules, outages, alpha);

    private List<Staging> Obvious => field ??= ObviousPlans.Of(rules, Appraiser, Variables);

    public string NameOf(int scenario) => outages[scenario].Scenario.Name;

    public int PartsOf(int scenario) => outages[scenario].IsCalm ? 0 : 1;

    // Unless the storm is small, the exact model is too slow to prove more than the relaxation does.
    public Expression AddPart(LinearModel model, IReadOnlyList<Expression> firstStage, Part part, bool exact)
    {
        var outage = outages[part.Scenario];
        if (Scheduler.IsLarge(outage))
        {
            return WorkBound.Add(model, outage, Variables.On(firstStage));
        }

        exact &= Scheduler.IsSmall(outage);
        var networkSteps = Enumerable.Range(
            0,
            exact && limitsBind.GetOrAdd(part.Scenario, LimitsBind) ? outage.Steps : 0
        );
        return new Recourse(model, outage, Variables.On(firstStage), exact, networkSteps.ToHashSet()).Loss;
    }

    public double[] Score(int scenario, IReadOnlyList<double> plan, CancellationToken cancellation) =>
        PartsOf(scenario) == 0
            ? []
            :
            [
                losses.GetOrAdd((scenario, Agenda.Fingerprint(plan)), _ =>
                    new Scheduler(outages[scenario], Variables.ToStaging(plan), cancellation).Best().Loss.Total
                ),
            ];

    public IEnumerable<double[]> FirstPlans() => Obvious.Select(Variables.ToPlan);

    public double[] Improve(IReadOnlyList<double> plan, int seed, double seconds, CancellationToken cancellation)
    {
        var search = new StagingSearch(rules, Appraiser, Variables, new RandomStreams(seed, 0, 0).For("staging"));
        return Variables.ToPlan(search.Run(Variables.ToStaging(plan), seconds, cancellation));
    }

    // Whether voltage or ratings bind with the least staging, or with the most. If they bind only between, a gap stays.
    private bool LimitsBind(int scenario)
    {
        var most = new Staging(
            Array.ConvertAll(rules.Units, _ => true),
            Array.ConvertAll(rules.Units, unit => (unit as GeneratorUnit)?.RoomLitres ?? 0),
            [.. rules.Regions.All.Select(region => region.Max)]
        );
        return new[] { rules.Least, rules.Least with { Crews = most.Crews }, most }.Any(staging =>
            new Scheduler(outages[scenario], staging, CancellationToken.None).Quick().LimitsBind
        );
    }
}
