using System.Collections.Concurrent;
using Stormline.Optimization.Decomposition;
using Stormline.Optimization.Linear;
using Stormline.Optimization.TwoStage;
using Stormline.Studies.Preparedness.Scheduling;

namespace Stormline.Studies.Preparedness.Model;

/// <summary>Minimise the staging cost plus the CVaR of the loss (4.20).</summary>
internal sealed class PreparednessProblem(StormRules rules, IReadOnlyList<Outage> outages, double alpha)
    : ITwoStageProblem
{
    private readonly ConcurrentDictionary<(int Scenario, string Plan), double> losses = [];
    private readonly ConcurrentDictionary<int, bool> limitsBind = [];

    public StagingVariables Variables { get; } = new(rules);

    public FirstStage FirstStage => Variables.FirstStage;

    public IReadOnlyList<double> Probabilities { get; } = [.. outages.Select(outage => outage.Scenario.Probability)];

    public double Alpha => alpha;

    public bool IsRelaxed => true;

    public bool IsAlwaysFeasibleAtACost => true;

    public string NameOf(int scenario) => outages[scenario].Scenario.Name;

    public int PartsOf(int scenario) => outages[scenario].IsCalm ? 0 : 1;

    // On a large storm the exact model is too slow to prove more than the relaxation does.
    public Expression AddPart(LinearModel model, IReadOnlyList<Expression> firstStage, Part part, bool exact)
    {
        var outage = outages[part.Scenario];
        exact &= Scheduler.IsSmall(outage);
        var networkSteps = Enumerable.Range(
            0,
            exact && limitsBind.GetOrAdd(part.Scenario, LimitsBind) ? rules.Steps : 0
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
