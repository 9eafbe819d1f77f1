using Stormline.Optimization.Progress;
using Stormline.Studies.Networks;
using Stormline.Studies.Pickup.Distributed;

namespace Stormline.Studies.Pickup.Review;

/// <summary>Puts the result together from the reviewed plans.</summary>
internal static class PickupSummary
{
    private const double SpillToleranceKw = 0.01;

    public static Strategy? Recommended(IEnumerable<Strategy> planned) =>
        new[] { Strategy.Centralized, Strategy.Distributed, Strategy.Unlimited }.Intersect(planned).Cast<Strategy?>()
            .FirstOrDefault();

    /// <param name="stop">Set if the user or a limit ended the solve.</param>
    public static PickupResult Of(PickupCase study, IReadOnlyDictionary<Strategy, StrategyResult> strategies,
        IEnumerable<Negotiation> negotiations, StopReason? stop)
    {
        var recommended = Recommended(strategies.Keys);
        var best = recommended is { } strategy ? strategies[strategy] : null;
        return new PickupResult
        {
            Kind = study.Request.Kind,
            Request = study.Request,
            Objective = best?.Objective,
            Bound = best?.Bound,
            StopReason = stop ?? (best?.Gap <= study.Request.Solve.Gap + Standing.GapTolerance
                ? StopReason.Gap
                : best?.Bound is null ? StopReason.Stall : StopReason.Time),
            Recommended = recommended,
            Strategies = strategies,
            Admm = [.. negotiations.SelectMany(negotiation =>
                negotiation.Consensus.History.Select((round, index) => new AdmmRound(
                study.Layout.Islands[study.Layout.Parts[negotiation.Parts[0]].Island].Name, index + 1, round.Primal,
                    round.Dual, round.Rounding, round.Penalty)))],
            Loads = [.. study.Radial.Loads.Index().Where(load => load.Item.Kw > 0).Select(load => new LoadFacts(
                load.Item.Name, study.Radial.Nodes[load.Item.Node].Bus, study.Layout.MicrogridOf[load.Item.Node],
                    load.Item.Kw, study.Priorities[load.Index]))],
            Feeder = FeederOutline.Of(study.Feeder, study.Radial, study.Priorities),
            Warnings = [.. study.Warnings,
                .. study.Request.Strategies.SelectMany(each => Warnings(study, each, strategies.GetValueOrDefault(each)))],
        };
    }

    private static List<string> Warnings(PickupCase study, Strategy strategy, StrategyResult? result)
    {
        var name = strategy.ToString().ToLowerInvariant();
        if (result is null)
        {
            return [$"The {name} strategy found no plan. Either the study stopped first, or no plan keeps the limits, "
                + "as when wind and sun alone can fall by more than the frequency limit allows."];
        }

        var warnings = new List<string>();
        var reached = study.Layout.Islands.SelectMany(island => island.Loads).Order()
            .Select(load => study.Radial.Loads[load].Name);
        var forecasts = study.Request.Wind.Concat(study.Request.Solar)
            .ToDictionary(unit => unit.Name, unit => unit.ForecastKw);
        var spilt = result.Steps.SelectMany(
            step => step.Units.Where(unit =>
                unit.Kw < forecasts.GetValueOrDefault(unit.Name)?[step.Step - 1] - SpillToleranceKw));
        NameList.Warn(warnings, $"The {name} plan does not get to these loads",
            reached.Except(result.Steps.SelectMany(step => step.PickedUp)));
        NameList.Warn(
            warnings, $"The {name} plan spills some power of these units, which the frequency limit still counts in full",
            spilt.Select(unit => unit.Name).Distinct());
        NameList.Warn(
            warnings, $"The {name} plan fails its check against the limits in these steps",
                StepsWhere(step => !step.Feasible));
        NameList.Warn(warnings, $"The AC power flow of the {name} plan did not converge in these steps",
            StepsWhere(step => step.Ac is null && study.Layout.Islands.Count > 0));
        NameList.Warn(warnings, $"The AC power flow finds the {name} plan past a limit at",
            result.Steps.SelectMany(step => step.Ac?.Violations ?? []).Distinct());
        return warnings;

        IEnumerable<string> StepsWhere(Func<PickupStep, bool> test) =>
            result.Steps.Where(test).Select(step => FormattableString.Invariant($"{step.Step}"));
    }
}
