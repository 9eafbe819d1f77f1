using Stormline.Optimization.Linear;
using Stormline.Studies.Equipment;

namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>The mixed-integer program for one island, from one step to the end of the outage.</summary>
internal sealed class DispatchModel
{
    // The solver's tolerances are absolute, so an aim is brought to coefficients from 1 to this.
    private const double WidestRange = 1e6;
    private const double Negligible = 1e-100;

    // A switching that is further off is planned again before it is made, and its rows would only slow the solve.
    private const int RuledSteps = 12;

    private readonly LinearModel model = new();
    private readonly Situation now;
    private readonly Island island;
    private readonly int steps;
    private readonly double stepHours;
    private readonly double peakKw;

    // By generator and then by step.
    private readonly Expression[][] generatorKw;
    private readonly BatteryRows[] batteries;

    /// <summary>With only the limits of the equipment.</summary>
    public DispatchModel(Situation now)
    {
        (this.now, island, steps, stepHours) = (now, now.Island, now.StepsLeft, now.Timeline.StepHours);
        peakKw = island.Loads.Sum(load => load.Kw.Max());
        var storage = island.Storage.Select(unit => Useful(unit.ToBattery())).ToList();
        var reachKw =
            island.Generators.Sum(generator => Math.Min(generator.Kw, generator.EnergyKwh / stepHours))
            + storage.Sum(battery => Math.Min(battery.Kw, battery.Kwh / stepHours));
        bool Fits(WholeLoad load, int step) =>
            load.Kw[now.Step + step] <= reachKw + now.Outlook.PowerKw[step] + Ramping.Tolerance;
        Served = [.. island.Loads.Select(load => EachStep(step => Fits(load, step) ? model.Binary() : 0))];
        generatorKw = [.. island.Generators.Select(unit => AddGenerator(unit, storage.Sum(battery => battery.Kw)))];
        batteries = [.. storage.Select(battery => new BatteryRows(model, battery, steps, stepHours))];
        AddPowerAdequacy();
        AddEnergyAdequacy();
    }

    /// <summary>By load and then by step. A constant 0 where the load alone is too much.</summary>
    public Expression[][] Served { get; }

    /// <summary>The least times on and off, the critical loads' reserve, and the margin against drops.</summary>
    /// <param name="firmSteps">Those that are carried out without planning again.</param>
    public void AddOperatingRules(int firmSteps)
    {
        foreach (var (load, served) in island.Loads.Zip(Served))
        {
            AddLeastTimes(load, served, Math.Max(firmSteps, RuledSteps));
        }

        if (now.AffordableKw() is var affordableKw && double.IsFinite(affordableKw))
        {
            model.Require(LoadKw(0) <= affordableKw);
        }

        if (now.Outlook.SafeKw is { } safeKw)
        {
            model.Require(LoadKw(0) - BatteryKw(0) <= Math.Max(now.DueKw, safeKw + now.MostDieselKw));
        }
    }

    /// <param name="given">Variables that are fixed for this solve.</param>
    /// <param name="start">A solution to improve on.</param>
    public Solution Maximise(
        Expression aim,
        SolveLimits limits,
        IEnumerable<(Expression Variable, double Value)> given,
        double[]? start,
        CancellationToken cancellation
    )
    {
        var unit = UnitOf(aim);
        model.Objective = -1 / unit * aim;
        using var solver = ModelSolver.For(model, CancellationToken.None);
        foreach (var (variable, value) in given)
        {
            solver.SetBounds(variable.Index, value, value);
        }

        if (start is not null)
        {
            solver.Hint([.. start.Select((_, index) => new Expression([new Term(index, 1)]))], start);
        }

        var solution = solver.Solve(limits with { Light = true }, cancellation);
        return solution with { Objective = -unit * solution.Objective, Bound = -unit * solution.Bound };
    }

    /// <summary>Holds later solves to what an aim has reached.</summary>
    public void Keep(Expression aim, Solution reached)
    {
        var scaled = 1 / UnitOf(aim) * aim;
        model.Require(scaled >= scaled.ValueAt(Array.ConvertAll(reached.Values!, Math.Round)) * (1 - 1e-9));
    }

    /// <summary>
    /// Many dispatches serve the same loads. This takes the one that burns least, and burns it latest, which keeps the
    /// diesel free to regulate. It also never charges and discharges a battery at once.
    /// </summary>
    public Setpoints[] LeastWasteful(double[] chosen, CancellationToken cancellation)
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
        var solution = solver.Solve(SolveLimits.None, cancellation);
        return EachStep(step => Read(solution.Status == SolveStatus.Optimal ? solution.Values! : chosen, step));
    }

    private static double UnitOf(Expression aim) =>
        aim.Terms.Select(term => term.Coefficient).Where(size => size > Negligible).ToList() is [_, ..] sizes
            ? Math.Max(sizes.Min(), sizes.Max() / WidestRange)
            : 1;

    private void AddLeastTimes(WholeLoad load, Expression[] served, int ruledSteps)
    {
        for (var step = 0; step < steps && load.IsHeldOff(step); step++)
        {
            model.Require(served[step] <= 0);
        }

        for (var step = load.StartsFreely(now.Step) ? 1 : 0; step < Math.Min(steps, ruledSteps); step++)
        {
            var rise = served[step] - (step > 0 ? served[step - 1] : load.IsOn ? 1 : 0);
            foreach (var later in served.Skip(step + 1).Take(load.MinOnSteps - 1))
            {
                model.Require(rise <= later);
            }

            foreach (var later in served.Skip(step + 1).Take(load.MinOffSteps - 1))
            {
                model.Require(-rise <= 1 - later);
            }
        }
    }

    // Sizes far above any use would only cost the solver its precision.
    private Battery Useful(Battery battery)
    {
        var usefulKwh = peakKw * steps * stepHours / battery.Efficiency;
        return new(
            Math.Min(battery.Kw, usefulKwh / battery.ChargeEfficiency / stepHours),
            Math.Min(battery.Kwh - battery.ReserveKwh, usefulKwh),
            Math.Min(battery.StartKwh - battery.ReserveKwh, usefulKwh),
            battery.Efficiency
        );
    }

    private Expression[] AddGenerator(GeneratorOptions generator, double chargingKw)
    {
        // A rating far above any use would let a generator that is all but off give power.
        var usefulKw = peakKw + chargingKw;
        var mostKw = Math.Min(generator.Kw, Math.Max(usefulKw, Math.Max(generator.MinKw, generator.InitialKw)));
        var kw = EachStep(_ => model.Continuous(0, mostKw));
        var running = EachStep(_ => generator.MinKw > 0 ? model.Binary() : 1);

        // A generator that is found to have too little fuel to ramp down may stop at once.
        var windDownKwh = generator.WindDownKwh(generator.InitialKw, steps, stepHours);
        var runsDry = windDownKwh > generator.EnergyKwh + Ramping.Tolerance;
        model.Require(stepHours * Expression.Sum(kw) <= Math.Max(generator.EnergyKwh, runsDry ? 0 : windDownKwh));

        var (rampKw, startStopExtraKw) = (generator.StepKw(), generator.StartStopKw() - generator.StepKw());
        for (var step = 0; step < steps; step++)
        {
            model.Require(kw[step] <= mostKw * running[step]);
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
    private void AddPowerAdequacy()
    {
        for (var step = 0; step < steps; step++)
        {
            var dieselKw = Expression.Sum(generatorKw.Select(kw => kw[step]));
            model.Require(LoadKw(step) - dieselKw - BatteryKw(step) <= now.Outlook.PowerKw[step]);
        }
    }

    // (33), with the fuel and the stored energy.
    private void AddEnergyAdequacy() =>
        model.Require(stepHours * Expression.Sum(EachStep(LoadKw)) <= island.FirmKwh() + now.Outlook.EnergyKwh);

    private Setpoints Read(double[] values, int step) =>
        new(
            [.. Served.Select(load => load[step].ValueAt(values) > 0.5)],
            [.. generatorKw.Select(kw => Math.Max(0, kw[step].ValueAt(values)))],
            [.. batteries.Select(battery => battery.OutputKw(step).ValueAt(values))]
        );

    private Expression LoadKw(int step) =>
        Expression.Sum(island.Loads.Select((load, index) => load.Kw[now.Step + step] * Served[index][step]));

    private Expression BatteryKw(int step) => Expression.Sum(batteries.Select(battery => battery.OutputKw(step)));

    private T[] EachStep<T>(Func<int, T> make) => [.. Enumerable.Range(0, steps).Select(make)];
}
