using Stormline.Optimization.Linear;
using Stormline.Studies.Networks;
using Stormline.Studies.Preparedness.Greedy;
using Stormline.Studies.Preparedness.Model;

namespace Stormline.Studies.Preparedness.Scheduling;

/// <summary>Finds a schedule that keeps the full rules, for one plan in one storm.</summary>
internal sealed class Scheduler(Outage outage, Staging staging, CancellationToken cancellation)
{
    private const int MostExactZoneSteps = 250;
    private const int MostExactNodeSteps = 1_000;
    private const int MostExactFaults = 8;
    private const int MostTinyNodeSteps = 300;
    private const double MostExactSeconds = 10;
    private const double LeastSecondsPerStorm = 5;
    private const int MostModelledNodeSteps = 4_000;
    private const int MostModelledSteps = 120;

    // A schedule that is already as near as was asked is worth only a short search for its last few dollars.
    private const int PolishNodes = 30;

    // Charging and discharging at once is only waste. This trace of a cost rules it out where the waste would be free.
    private const double CyclingCostPerKw = 1e-4;

    private readonly StormRules rules = outage.Rules;

    private StagingTerms Terms => field ??= StagingTerms.Of(rules, staging);

    private bool IsTiny => rules.Network.Nodes.Length * outage.Steps <= MostTinyNodeSteps;

    private double ExactGap => IsTiny ? 1e-8 : rules.Request.Solve.Gap / 2;

    // Every plan is scored in every storm, so a storm's share of the time limit must allow several exact models.
    private bool HasTimeForExact =>
        IsTiny || rules.Request.Solve.TimeLimitSeconds * outage.Scenario.Probability >= LeastSecondsPerStorm;

    /// <summary>Whether the storm's exact model solves in moments.</summary>
    public static bool IsSmall(Outage outage) =>
        outage.Faults.Length <= MostExactFaults
        && outage.Rules.Zones.Count * outage.Steps <= MostExactZoneSteps
        && outage.Rules.Network.Nodes.Length * outage.Steps <= MostExactNodeSteps;

    /// <summary>Whether even a linear program of the storm would take too long.</summary>
    public static bool IsLarge(Outage outage) =>
        !IsSmall(outage)
        && outage.Steps > Math.Min(MostModelledSteps, MostModelledNodeSteps / outage.Rules.Network.Nodes.Length);

    /// <summary>
    /// Within a part of the requested gap if the storm is small, and most often optimal if it is tiny.
    /// </summary>
    public Schedule Best()
    {
        var quick = Quick();
        var excess = IsSmall(outage) && HasTimeForExact ? quick.Loss.Total - LeastLoss() : 0;
        if (excess <= ExactGap * quick.Loss.Total)
        {
            return quick;
        }

        var isNear = excess <= rules.Request.Solve.Gap / 2 * quick.Loss.Total;
        var limits = new SolveLimits(MostExactSeconds, ExactGap)
        {
            Light = true,
            MostNodes = isNear ? PolishNodes : null,
        };
        return WithinLimits(steps => Exact(steps, limits)) is { } exact && exact.Loss.Total < quick.Loss.Total
            ? exact
            : quick;
    }

    /// <summary>
    /// Repairs by local search, the largest islands that they allow, and dispatch by linear programs. A large storm
    /// gets a greedy schedule, as does one whose programs fail.
    /// </summary>
    public Schedule Quick()
    {
        cancellation.ThrowIfCancellationRequested();
        if (IsLarge(outage))
        {
            return GreedyScheduler.Run(outage, staging, cancellation);
        }

        var starts = new RepairSearch(outage, staging).Run();

        // A tie can break a limit even with no load on it. The normal tree cannot.
        return WithinLimits(steps => Dispatch(starts, steps, usesTies: true))
            ?? WithinLimits(steps => Dispatch(starts, steps, usesTies: false))
            ?? GreedyScheduler.Run(outage, staging, cancellation);
    }

    // Solves on zones, and again with the network in each step that then breaks a limit.
    private Schedule? WithinLimits(Func<IReadOnlySet<int>, Schedule?> solve)
    {
        var networkSteps = new HashSet<int>();
        while (solve(networkSteps) is { } schedule)
        {
            var broken = Enumerable
                .Range(0, outage.Steps)
                .Where(step => !networkSteps.Contains(step) && schedule.Steps[step].CapacitorShare is null)
                .ToList();
            if (broken.Count == 0)
            {
                return schedule with { LimitsBind = networkSteps.Count > 0 };
            }

            networkSteps.UnionWith(broken);
        }

        return null;
    }

    private double LeastLoss()
    {
        var model = new LinearModel();
        model.Objective = new Recourse(model, outage, Terms, exact: false, new HashSet<int>()).Loss;
        using var solver = new ModelSolver(model, Engine.Glop);
        return Dive.Solve(solver, cancellation)?.Objective ?? 0;
    }

    private Schedule? Exact(IReadOnlySet<int> networkSteps, SolveLimits limits)
    {
        var model = new LinearModel();
        var recourse = new Recourse(model, outage, Terms, exact: true, networkSteps);
        model.Objective = recourse.Loss;
        if (ModelSolver.Solve(model, limits, cancellation).Values is not { } values)
        {
            cancellation.ThrowIfCancellationRequested();
            return null;
        }

        model.Objective += CyclingCost(recourse.Dispatch);
        using var solver = new ModelSolver(model, Engine.Glop);
        Integers(model)
            .ForEach(variable =>
                solver.SetBounds(variable, Math.Round(values[variable]), Math.Round(values[variable]))
            );
        return Dive.Solve(solver, cancellation) is { } solution
            ? new Schedule(
                outage,
                recourse.Repairs.Starts(solution),
                StepReader.Read(outage, solution, recourse.Supplies, recourse.Dispatch, recourse.Switching.Closed)
            )
            : null;
    }

    private Schedule? Dispatch(int?[] starts, IReadOnlySet<int> networkSteps, bool usesTies)
    {
        var model = new LinearModel();
        var formers = Partition.Formers(rules, staging);
        var supplies = Enumerable
            .Range(0, outage.Steps)
            .Select(step =>
            {
                var ready = formers.FindAll(unit => outage.AvailableKw(unit, step) > 0);
                return SupplyOf(
                    model,
                    new Partition(rules.Zones, Healthy(starts, step), outage.HasSupply[step], ready, usesTies),
                    ready
                );
            })
            .ToList();
        var dispatch = new DispatchRows(model, outage, Terms, supplies, exact: true, networkSteps);
        var networks = networkSteps
            .Order()
            .Select(step => NetworkRows.Add(model, outage, step, supplies[step], dispatch, lazyRatings: true))
            .ToList();
        model.Objective = dispatch.Cost + CyclingCost(dispatch);
        List<int> running = [.. Indexes(dispatch.Units.SelectMany(unit => unit.Steps).Select(step => step.Running))];
        List<int> forms = [.. Indexes(supplies.SelectMany(supply => supply.Forms))];
        List<int> loads = [.. Integers(model).Except(running).Except(forms)];

        using var solver = new ModelSolver(model, Engine.Glop);
        while (Dive.Run(solver, [running, forms], loads, cancellation) is { } solution)
        {
            var broken = networks.SelectMany(network => network.BrokenRatings(solution)).ToList();
            if (broken.Count == 0)
            {
                return new Schedule(outage, starts, StepReader.Read(outage, solution, supplies, dispatch));
            }

            broken.ForEach(row => solver.Add(row));
            Integers(model).ForEach(variable => solver.SetBounds(variable, 0, 1));
        }

        return null;
    }

    private static List<int> Integers(LinearModel model) =>
        [.. Enumerable.Range(0, model.Variables.Count).Where(variable => model.Variables[variable].IsInteger)];

    private static IEnumerable<int> Indexes(IEnumerable<Expression> terms) =>
        terms.Where(term => !term.IsConstant).Select(term => term.Index);

    private static Expression CyclingCost(DispatchRows dispatch) =>
        CyclingCostPerKw * Expression.Sum(dispatch.Units.Select(unit => unit.CycledKw));

    private bool[] Healthy(int?[] starts, int step)
    {
        var healthy = Enumerable.Repeat(true, rules.Zones.Count).ToArray();
        foreach (var (fault, start) in outage.Faults.Zip(starts))
        {
            healthy[fault.Zone] &= step < fault.FailedStep || step >= start + fault.WorkSteps;
        }

        return healthy;
    }

    // An island is live while one of its sources forms it, which the dispatch decides.
    private Supply SupplyOf(LinearModel model, Partition partition, List<Unit> formers)
    {
        var islandOf = Array.ConvertAll(rules.Units, unit => partition.IslandOf[rules.ZoneOf(unit)]);
        var forms = rules
            .Units.Select(
                (unit, index) =>
                    islandOf[index] > Islands.Substation
                    && formers.Contains(unit)
                    && unit.Phases.HasFlag(partition.Roots[islandOf[index] - 1].Phases)
                        ? model.Binary()
                        : 0
            )
            .ToArray();
        var formed = partition
            .Roots.Select((_, root) => Expression.Sum(forms.Where((_, unit) => islandOf[unit] == root + 1)))
            .ToList();
        formed.ForEach(island => model.Require(island <= 1));
        var fed = Array.ConvertAll(partition.IslandOf, island => (Expression)(island == Islands.Substation ? 1 : 0));
        var islanded = Array.ConvertAll(partition.IslandOf, island =>
            island > Islands.Substation ? formed[island - 1] : 0
        );
        var links = rules.Zones.Links;
        return new Supply(
            fed,
            islanded,
            [.. links.Select((link, index) => partition.InTree[index] ? islanded[link.One] : 0)],
            [.. links.Select((link, index) => partition.InTree[index] ? fed[link.One] + islanded[link.One] : 0)],
            forms
        );
    }
}
