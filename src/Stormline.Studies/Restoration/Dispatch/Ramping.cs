namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>How far a generator's output can move. The plan and its delivery keep the same limits.</summary>
internal static class Ramping
{
    /// <summary>The solver's rounding, in kW or kWh.</summary>
    public const double Tolerance = 0.005;

    public static double StepKw(this GeneratorOptions generator) =>
        Math.Min(generator.RampKw ?? generator.Kw, generator.Kw);

    /// <summary>The most that it can start at or stop from, which is never below its minimum output.</summary>
    public static double StartStopKw(this GeneratorOptions generator) => Math.Max(generator.StepKw(), generator.MinKw);

    public static bool IsRunning(this GeneratorOptions generator) => generator.InitialKw >= generator.MinKw - Tolerance;

    /// <summary>The least that it can give in this step.</summary>
    public static double LeastKw(this GeneratorOptions generator) => generator.WindDownKwh(generator.InitialKw, 1, 1);

    /// <summary>The least that it burns in the next steps while it ramps down from this output.</summary>
    public static double WindDownKwh(this GeneratorOptions generator, double kw, int steps, double stepHours)
    {
        var kwh = 0.0;
        for (var step = 0; step < steps && kw > generator.StartStopKw() + 1e-7; step++)
        {
            kw = Math.Max(generator.MinKw, kw - generator.StepKw());
            kwh += kw * stepHours;
        }

        return kwh;
    }

    /// <summary>The most that it can give in this step, keeping the fuel to ramp down afterwards.</summary>
    public static double MostKw(this GeneratorOptions generator, int stepsAfter, double stepHours)
    {
        bool HasFuel(double kw) =>
            (kw * stepHours) + generator.WindDownKwh(kw, stepsAfter, stepHours) <= generator.EnergyKwh;
        var rise = generator.IsRunning() ? generator.StepKw() : generator.StartStopKw();
        var (low, high) = (0.0, Math.Min(generator.Kw, generator.InitialKw + rise));
        for (var halving = 0; halving < 50 && !HasFuel(high); halving++)
        {
            var middle = (low + high) / 2;
            (low, high) = HasFuel(middle) ? (middle, high) : (low, middle);
        }

        var most = HasFuel(high) ? high : low;
        return most >= generator.MinKw - Tolerance ? most : 0;
    }
}
