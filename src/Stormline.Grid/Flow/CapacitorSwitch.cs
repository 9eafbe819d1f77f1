using System.Numerics;

namespace Stormline.Grid;

/// <summary>What a capacitor control does about the present voltages and flows.</summary>
internal static class CapacitorSwitch
{
    public static ControlAction? Decide(CapacitorControl control, Network network)
    {
        var capacitor = network.Feeder.Capacitors.Find(control.Capacitor);
        var monitored = network.Feeder.Present(control.Monitored);
        if (capacitor is null || monitored is null || !network.Has(capacitor) || !network.Has(monitored))
        {
            return null;
        }

        var flows = TerminalFlows(monitored, control.MonitoredTerminal, network);
        var isDelta =
            capacitor.Connection.IsDelta && flows.Length > 1 && control.VoltageSensor.Sensing == Sensing.OnePhase;
        var across = flows.Select((flow, i) => flow.Volts - (isDelta ? flows[(i + 1) % flows.Length].Volts : 0));
        var volts = Read(control.VoltageSensor, across) / control.PtRatio;
        var steps = network.StepsOn[capacitor.Name];
        var leastKvar = capacitor.RatedKvar * (steps == 0 ? control.LeastKvarShare : 0.5 / capacitor.StepsKvar.Count);
        var (wantsMore, wantsLess) = Wish(control, leastKvar, flows, volts);
        var (isLow, isHigh) = (volts < control.OverrideVolts?.Min, volts > control.OverrideVolts?.Max);
        return (isLow || (wantsMore && !isHigh)) && steps < capacitor.StepsKvar.Count
                ? new ControlAction(control.OnDelaySeconds, () => network.SetSteps(capacitor, steps + 1))
            : (isHigh || (wantsLess && !isLow)) && steps > 0
                ? new ControlAction(control.OffDelaySeconds, () => network.SetSteps(capacitor, steps - 1))
            : null;
    }

    private static (bool More, bool Less) Wish(
        CapacitorControl control,
        double leastKvar,
        (Complex Volts, Complex Amps)[] flows,
        double volts
    )
    {
        // Power factors lie on a scale from 0 to 2, on which leading ones are above 1.
        static double Scale(double powerFactor) => powerFactor < 0 ? 2 + powerFactor : powerFactor;

        var kva = flows.Aggregate(Complex.Zero, (sum, flow) => sum + flow.Volts * Complex.Conjugate(flow.Amps)) / 1000;
        var amps = Read(control.CurrentSensor, flows.Select(flow => flow.Amps)) / control.CtRatio;
        var factor = Scale(Math.CopySign(kva.Real / kva.Magnitude, kva.Imaginary));
        return control.Trigger switch
        {
            CapacitorTrigger.Voltage => (volts < control.On, volts > control.Off),
            CapacitorTrigger.Kvar => (kva.Imaginary > control.On, kva.Imaginary < control.Off),
            CapacitorTrigger.Current => (amps > control.On, amps < control.Off),
            _ => (factor < Scale(control.On) && kva.Imaginary > leastKvar, factor > Scale(control.Off)),
        };
    }

    // A transformer's terminals end in a neutral, which no control measures.
    private static (Complex Volts, Complex Amps)[] TerminalFlows(Element monitored, int terminal, Network network)
    {
        var flows = network.Flows(monitored);
        return monitored is Transformer transformer
            ? flows.Chunk(transformer.PhaseCount + 1).ElementAt(terminal)[..^1]
            : flows.Chunk(flows.Length / 2).ElementAt(terminal);
    }

    private static double Read(Sensor sensor, IEnumerable<Complex> values)
    {
        var magnitudes = values.Select(value => value.Magnitude).ToList();
        return sensor.Sensing switch
        {
            Sensing.Average => magnitudes.Average(),
            Sensing.Highest => magnitudes.Max(),
            Sensing.Lowest => magnitudes.Min(),
            _ => magnitudes[sensor.Phase < magnitudes.Count ? sensor.Phase : 0],
        };
    }
}
