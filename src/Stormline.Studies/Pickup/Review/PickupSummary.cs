using Stormline.Optimization.Progress;
using Stormline.Studies.Networks;
using Stormline.Studies.Pickup.Distributed;
using Stormline.Studies.Pickup.Model;
using Stormline.Studies.Pickup.Search;

namespace Stormline.Studies.Pickup.Review;

/// <summary>Puts the result together from the reviewed plans.</summary>
internal static class PickupSummary
{
    // Solvers are exact only to their tolerances, so values are compared to this many decimals.
    private const int Decimals = 4;

    /// <summary>The most valuable plan that limits the risk. One that spills comes after one that need not.</summary>
    public static Strategy? Recommended(PickupCase study, IReadOnlyDictionary<Strategy, Planned> plans) =>
        plans
            .OrderBy(each => each.Key == Strategy.Unlimited)
            .ThenBy(each => each.Value.Plan!.Spilling(study).Any())
            .ThenByDescending(each => Math.Round(each.Value.Plan!.Value(study), Decimals))
            .ThenBy(each => each.Key)
            .Select(each => (Strategy?)each.Key)
            .FirstOrDefault();

    /// <param name="stop">Set if the user or a limit ended the solve.</param>
    public static PickupResult Of(
        PickupCase study,
        IReadOnlyDictionary<Strategy, Planned> plans,
        IReadOnlyDictionary<Strategy, List<PickupStep>> reviews,
        PickupState state,
        StopReason? stop
    )
    {
        var strategies = plans.ToDictionary(
            each => each.Key,
            each => new StrategyResult(
                each.Value.Plan!.Value(study),
                each.Value.Bound,
                each.Value.Seconds,
                reviews[each.Key]
            )
            {
                PlannedWhole = each.Key == Strategy.Distributed && state.Negotiations.Any(state.StandsIn),
            }
        );
        var outOfTime = plans.Values.Any(planned => planned.OutOfTime);
        var checksCut = reviews.Values.Any(steps => steps.Exists(step => step.AcSkipped || LacksSamples(study, step)));
        var recommended = Recommended(study, plans);
        var best = recommended is { } strategy ? strategies[strategy] : null;
        var warnings = study.Strategies.SelectMany(each =>
            plans.TryGetValue(each, out var planned)
                ? Warnings(study, each, planned.Plan!, strategies[each])
                : [NoPlan(NameOf(each))]
        );
        return new PickupResult
        {
            Kind = study.Request.Kind,
            Request = study.Request,
            Objective = best?.Objective,
            Bound = best?.Bound,
            StopReason = stop
                ?? (
                    best?.Gap <= study.Request.Solve.Gap + Standing.GapTolerance ? StopReason.Gap
                    : outOfTime ? StopReason.Time
                    : StopReason.Stall
                ),
            CutShort = checksCut ? StopReason.Time : null,
            Recommended = recommended,
            Isolation = [.. study.Isolation],
            Islands = [.. study.Layout.Islands.Select(island => FactsOf(study, island))],
            Strategies = strategies,
            Admm = [.. state.Negotiations.SelectMany(negotiation => Rounds(study, negotiation))],
            Loads = [.. Loads(study)],
            Feeder = Outline(study),
            Warnings = [.. study.Warnings, .. warnings],
        };
    }

    private static string NameOf(Strategy strategy) => strategy.ToString().ToLowerInvariant();

    private static bool LacksSamples(PickupCase study, PickupStep step) =>
        step.FreshSamples < study.Request.Scenarios.Fresh;

    private static IslandFacts FactsOf(PickupCase study, Area island) =>
        new(
            study.Units[island.Former!.Value].Rating.Name,
            [.. island.Units.Where(unit => unit != island.Former).Select(unit => study.Units[unit].Rating.Name)],
            [.. island.Loads.Select(load => study.Radial.Loads[load].Name)]
        );

    // A microgrid that the user picked is drawn alone, with the lines that bound it.
    private static FeederOutline Outline(PickupCase study)
    {
        var (whole, dead) = (FeederOutline.Of(study.Feeder, study.Radial, study.Priorities), study.DeadGrid);
        var branches = whole.Branches.Where(branch => !dead.Holds(branch.From) || !dead.Holds(branch.To)).ToList();
        var buses = branches.SelectMany(branch => new[] { branch.From, branch.To }).ToHashSet();
        return dead.IsPicked
            ? whole with
            {
                Buses = [.. whole.Buses.Where(bus => buses.Contains(bus.Name))],
                Branches = branches,
            }
            : whole;
    }

    private static IEnumerable<AdmmRound> Rounds(PickupCase study, Negotiation negotiation) =>
        negotiation.Consensus.History.Select(
            (round, index) =>
                new AdmmRound(
                    study.Layout.Islands[negotiation.Island].Name,
                    index + 1,
                    round.Primal,
                    round.Dual,
                    round.Rounding,
                    round.Penalty
                )
        );

    private static IEnumerable<LoadFacts> Loads(PickupCase study) =>
        from each in study.Radial.Loads.Index()
        let load = each.Item
        let bus = study.Radial.Nodes[load.Node].Bus
        where load.Kw > 0
        select new LoadFacts(
            load.Name,
            bus,
            study.Layout.MicrogridOf[load.Node],
            load.Kw,
            study.Priorities[each.Index]
        );

    private static string NoPlan(string name) =>
        $"The {name} strategy found no plan. Either the study stopped first, or no plan keeps the limits, "
        + "as when wind and sun alone can fall by more than the frequency limit allows.";

    private static List<string> Warnings(PickupCase study, Strategy strategy, PickupPlan plan, StrategyResult result)
    {
        var (warnings, name, steps) = (new List<string>(), NameOf(strategy), result.Steps);
        if (result.PlannedWhole)
        {
            warnings.Add(
                "Time ran out before the microgrids agreed, so the distributed plan is made for their whole island."
            );
        }

        if (LacksSamples(study, steps[0]))
        {
            warnings.Add(
                $"The {name} plan's risk index had time for only "
                    + FormattableString.Invariant($"{steps[0].FreshSamples:#,0} fresh samples.")
            );
        }

        Warn(
            $"There was no time for the AC power flow of the {name} plan in these steps",
            StepsWhere(step => step.AcSkipped)
        );
        var missed = study.Layout.Islands.SelectMany(island => island.Loads).Except(plan.PickupSteps.Keys).Order();
        Warn($"The {name} plan does not get to these loads", missed.Select(load => study.Radial.Loads[load].Name));
        Warn(
            $"The {name} plan spills some power of these units, which the frequency limit still counts in full",
            plan.Spilling(study).Select(unit => unit.Name)
        );
        Warn(
            $"The {name} plan's risk index is above 1 - risk.alpha, as it can be with few scenarios, in these steps",
            StepsWhere(step => strategy != Strategy.Unlimited && step.RiskIndex > 1 - study.Request.Risk.Alpha + 1e-9)
        );
        Warn($"The {name} plan fails its check against the limits in these steps", StepsWhere(step => !step.Feasible));
        Warn(
            $"The AC power flow of the {name} plan did not converge in these steps",
            StepsWhere(step => step is { Ac: null, AcSkipped: false } && study.Layout.Islands.Count > 0)
        );
        Warn(
            $"The AC power flow finds the {name} plan past a limit at",
            steps.SelectMany(step => step.Ac?.Violations ?? []).Distinct()
        );
        return warnings;

        void Warn(string what, IEnumerable<string> names) => NameList.Warn(warnings, what, names);

        IEnumerable<string> StepsWhere(Func<PickupStep, bool> test) =>
            steps.Where(test).Select(step => FormattableString.Invariant($"{step.Step}"));
    }
}
