using Stormline.Optimization.Linear;
using Stormline.Studies.Equipment;

namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>A plan for the rest of the outage.</summary>
/// <param name="Bound">On the resilience of every plan with this outlook. Null when the solve proved none.</param>
/// <param name="TimedOut">Whether the solve ended before it reached its gap.</param>
internal sealed record Schedule(IReadOnlyList<Setpoints> Steps, double? Bound, bool TimedOut);

/// <summary>The mixed-integer program for one island, from one step to the end of the outage.</summary>
internal sealed class DispatchModel
{
    private static readonly SolveLimits FirstPlan = new(RelativeGap: 1) { Light = true };

    private readonly LinearModel model = new();
    private readonly Island island;
    private readonly int firstStep;
    private readonly int steps;
    private readonly double stepHours;

    // By load or generator, and then by step.
    private readonly Expression[][] served;
    private readonly Expression[][] generatorKw;
    private readonly BatteryRows[] batteries;

    private DispatchModel(Island island, Timeline timeline, int firstStep, Outlook outlook)
    {
        (this.island, this.firstStep) = (island, firstStep);
        (steps, stepHours) = (timeline.Steps - firstStep, timeline.StepHours);
        served = [.. island.Loads.Select(_ => EachStep(_ => model.Binary()))];
        generatorKw = [.. island.Generators.Select(AddGenerator)];
        batteries =
        [
            .. island.Storage.Select(storage => new BatteryRows(model, storage.ToBattery(), steps, stepHours)),
        ];
        AddPowerAdequacy(outlook);
        AddEnergyAdequacy(outlook);
        model.Objective = -Expression.Sum(EachStep(step => OverServedLoads(step, load => load.Worth)));
    }

    public static Schedule Solve(
        Island island,
        Timeline timeline,
        int firstStep,
        Outlook outlook,
        StepSolveOptions options,
        CancellationToken cancellation
    ) => new DispatchModel(island, timeline, firstStep, outlook).Solve(options, cancellation);

    private Schedule Solve(StepSolveOptions options, CancellationToken cancellation)
    {
        var limits = new SolveLimits(options.TimeLimitSeconds, options.Gap) { Light = true };
        var chosen = ModelSolver.Solve(model, limits, cancellation);
        var timedOut = chosen.Status != SolveStatus.Optimal;
        if (chosen is { Status: SolveStatus.Stopped or SolveStatus.Failed, Values: null })
        {
            // An operator needs an instruction, so the search goes on until it has a rough one.
            chosen = ModelSolver.Solve(model, FirstPlan, cancellation);
        }

        cancellation.ThrowIfCancellationRequested();
        if (chosen.Values is null)
        {
            throw new InvalidOperationException(
                $"No plan was found for step {firstStep + 1} (the solver says {chosen.Status})."
            );
        }

        var solution = LeastWasteful(chosen.Values) ?? chosen;
        return new Schedule(EachStep(step => Read(solution, step)), -chosen.Bound, timedOut);
    }

    private Expression[] AddGenerator(GeneratorOptions generator)
    {
        var kw = EachStep(_ => model.Continuous(0, generator.Kw));
        var running = EachStep(_ => generator.MinKw > 0 ? model.Binary() : 1);

        // A generator that is found to have too little fuel to ramp down may stop at once.
        var windDownKwh = generator.WindDownKwh(generator.InitialKw, steps, stepHours);
        var runsDry = windDownKwh > generator.EnergyKwh + Ramping.Tolerance;
        model.Require(stepHours * Expression.Sum(kw) <= Math.Max(generator.EnergyKwh, runsDry ? 0 : windDownKwh));

        var (rampKw, startStopExtraKw) = (generator.StepKw(), generator.StartStopKw() - generator.StepKw());
        for (var step = 0; step < steps; step++)
        {
            model.Require(kw[step] <= generator.Kw * running[step]);
            model.Require(kw[step] >= generator.MinKw * running[step]);

            var kwBefore = step > 0 ? kw[step - 1] : generator.InitialKw;
            var ranBefore =
                step > 0 ? running[step - 1]
                : generator.IsRunning() ? 1
                : 0;
            model.Require(kw[step] - kwBefore <= rampKw + (startStopExtraKw * (1 - ranBefore)));
            if (!runsDry)
            {
                model.Require(kwBefore - kw[step] <= rampKw + (startStopExtraKw * (1 - running[step])));
            }
        }

        return kw;
    }

    // (30): what diesel and batteries leave uncovered is no more than the renewables are counted on for.
    private void AddPowerAdequacy(Outlook outlook)
    {
        for (var step = 0; step < steps; step++)
        {
            var dispatchedKw = Expression.Sum([
                .. generatorKw.Select(kw => kw[step]),
                .. batteries.Select(battery => battery.OutputKw(step)),
            ]);
            model.Require(OverServedLoads(step, load => load.Kw) - dispatchedKw <= outlook.PowerKw[step]);
        }
    }

    // (33), with the fuel and the stored energy.
    private void AddEnergyAdequacy(Outlook outlook)
    {
        var storedKwh = island.Storage.Select(storage => storage.ToBattery()).Sum(battery => battery.UsableKwh);
        var servedKwh = stepHours * Expression.Sum(EachStep(step => OverServedLoads(step, load => load.Kw)));
        model.Require(
            servedKwh <= island.Generators.Sum(generator => generator.EnergyKwh) + storedKwh + outlook.EnergyKwh
        );
    }

    // Many dispatches serve the same loads. This takes the one that burns least, and burns it latest, which keeps the
    // diesel free to regulate. It also never charges and discharges a battery at once.
    private Solution? LeastWasteful(double[] chosen)
    {
        const double BatteryWear = 0.01;
        const double Earliness = 0.001;
        using var solver = new ModelSolver(model, Engine.Glop);
        foreach (var (index, _) in model.Variables.Index().Where(variable => variable.Item.IsInteger))
        {
            solver.SetBounds(index, Math.Round(chosen[index]), Math.Round(chosen[index]));
        }

        solver.SetObjective(
            Expression.Sum([
                .. generatorKw.SelectMany(kw => EachStep(step => (1 - (Earliness * step / steps)) * kw[step])),
                .. batteries
                    .SelectMany(battery => battery.ChargeKw.Concat(battery.DischargeKw))
                    .Select(kw => BatteryWear * kw),
            ])
        );
        return solver.Solve(SolveLimits.None) is { Status: SolveStatus.Optimal } solution ? solution : null;
    }

    private Setpoints Read(Solution solution, int step) =>
        new(
            [.. served.Select(load => solution[load[step]] > 0.5)],
            [.. generatorKw.Select(kw => Math.Max(0, solution[kw[step]]))],
            [.. batteries.Select(battery => solution[battery.OutputKw(step)])]
        );

    private Expression OverServedLoads(int step, Func<WholeLoad, double[]> amount) =>
        Expression.Sum(island.Loads.Select((load, index) => amount(load)[firstStep + step] * served[index][step]));

    private T[] EachStep<T>(Func<int, T> make) => [.. Enumerable.Range(0, steps).Select(make)];
}
