using System.Numerics;

namespace Stormline.Grid.OpenDss;

/// <summary>
/// Reads the controls of regulators and capacitors. A control whose element is out of service gives null.
/// </summary>
internal sealed class ControlReader(Circuit circuit, IReadOnlyDictionary<DssObject, Element> elements)
{
    public Regulator? ReadRegulator(DssObject control)
    {
        var controlled = circuit.Get(DssClass.Transformer, control.Required("transformer"));
        if (elements.GetValueOrDefault(controlled) is not Transformer transformer)
        {
            return null;
        }

        RegulatorSetting Setting(string volts, string band, string r, string x, string z) =>
            new(
                control[volts]?.Positive() ?? 120,
                control[band]?.NotNegative() ?? 3,
                new Complex(control[r]?.Number() ?? 0, control[x]?.Number() ?? 0),
                control[z]?.Number() ?? 0
            );

        var ptRatio = control["ptratio"]?.Positive() ?? 60;
        return new Regulator
        {
            Name = control.Name,
            Place = control.Place,
            Transformer = transformer.Name,
            Winding = (control["winding"]?.Integer(1, transformer.Windings.Count) ?? 1) - 1,
            TapWinding = (control["tapwinding", "winding"]?.Integer(1, transformer.Windings.Count) ?? 1) - 1,
            Forward = Setting("vreg", "band", "r", "x", "ldc_z"),
            Reverse =
                control["reversible"]?.Flag() == true || control["cogen"]?.Flag() == true
                    ? Setting("revvreg", "revband", "revr", "revx", "rev_z")
                    : null,
            NeutralInReverse = control["revneutral"]?.Flag() ?? false,
            Cogeneration = control["cogen"]?.Flag() ?? false,
            ReverseThresholdKw = Math.Abs(control["revthreshold"]?.Number() ?? 100),
            PtRatio = ptRatio,
            CtPrimaryAmps = control["ctprim"]?.Number() is > 0 and var amps ? amps : 300,
            Sensor = ReadSensor(control["ptphase"], transformer.PhaseCount),
            RemoteBus = control["bus"] is { IsNone: false } bus ? RemoteBus(bus, transformer.PhaseCount) : null,
            RemotePtRatio = control["remoteptratio"]?.Positive() ?? ptRatio,
            LimitVolts = control["vlimit"]?.Number() is > 0 and var limit ? limit : null,
            MostSteps = control["maxtapchange"]?.Integer(0, 100_000) ?? 16,
            DelaySeconds = control["delay"]?.Number() ?? 15,
        };
    }

    public CapacitorControl? ReadCapacitorControl(DssObject control)
    {
        var type = control["type"]?.Choice("current", "voltage", "kvar", "pf", "powerfactor", "time", "follow")
            ?? "current";
        var controlled = circuit.Get(DssClass.Capacitor, control.Required("capacitor"));
        if (elements.GetValueOrDefault(controlled) is not Capacitor capacitor)
        {
            return null;
        }

        var element = type is "time" or "follow" ? null : control.Required("element");
        var monitored = element is null
            ? null
            : elements.GetValueOrDefault(circuit.Get(element.Text, element.Statement));
        if (monitored is not (Line or Transformer or Reactor or Capacitor))
        {
            control.Warn(
                $"{control} follows time or an element that is not measured, "
                    + "so its capacitor stays as the file sets it."
            );
            return null;
        }

        if (control["vbus", "usermodel"] is { IsNone: false } unused)
        {
            unused.Statement.Warn($"{unused.Name} of {control} is not applied.");
        }

        var followsPf = type is "pf" or "powerfactor";
        return new CapacitorControl
        {
            Name = control.Name,
            Place = control.Place,
            Capacitor = capacitor.Name,
            Monitored = monitored,
            MonitoredTerminal =
                (control["terminal"]?.Integer(1, (monitored as Transformer)?.Windings.Count ?? 2) ?? 1) - 1,
            Trigger = followsPf ? CapacitorTrigger.PowerFactor : Enum.Parse<CapacitorTrigger>(type, ignoreCase: true),
            On = control["onsetting"]?.Number() ?? (followsPf ? 0.95 : 300),
            Off = control["offsetting"]?.Number() ?? (followsPf ? -0.95 : 200),
            PtRatio = control["ptratio"]?.Positive() ?? 60,
            CtRatio = control["ctratio"]?.Positive() ?? 60,
            VoltageSensor = ReadSensor(control["ptphase"], Property.MostConductors),
            CurrentSensor = ReadSensor(control["ctphase"], Property.MostConductors),
            OverrideVolts =
                control["voltoverride"]?.Flag() == true
                    ? (control["vmin"]?.Number() ?? 115, control["vmax"]?.Number() ?? 126)
                    : null,
            OnDelaySeconds = control["delay"]?.Number() ?? 15,
            OffDelaySeconds = control["delayoff"]?.Number() ?? 15,
        };
    }

    // Converters give a one-phase regulator the number of its bus's phase. OpenDSS then takes the first conductor.
    private static Sensor ReadSensor(Property? phase, int phaseCount) =>
        phase?.Text.ToLowerInvariant() switch
        {
            null => new Sensor(Sensing.OnePhase),
            ['a', 'v', ..] => new Sensor(Sensing.Average),
            ['m', 'a', ..] => new Sensor(Sensing.Highest),
            ['m', 'i', ..] => new Sensor(Sensing.Lowest),
            _ => new Sensor(Sensing.OnePhase, phase.Count() <= phaseCount ? phase.Count() - 1 : 0),
        };

    private Terminal RemoteBus(Property bus, int phases) =>
        circuit.BusMentions.ContainsKey(bus.Text.Split('.')[0])
            ? circuit.Terminal(bus, phases, phases + 1)
            : throw bus.Fault("is not a bus of the circuit");
}
