using System.Numerics;

namespace Stormline.Grid.OpenDss;

/// <summary>
/// Reads the controls of regulators and capacitors. A control whose element is out of service gives null.
/// </summary>
internal sealed class ControlReader(Circuit circuit, IReadOnlyDictionary<DssObject, Element> elements)
{
    public Regulator? ReadRegulator(DssObject control)
    {
        var named = control.Required("transformer");
        var controlled =
            circuit.Find(DssClass.Transformer, named.Text)
            ?? circuit.Find(DssClass.AutoTrans, TapSetting.NameIn(named))
            ?? circuit.Get(DssClass.Transformer, named);
        if (elements.GetValueOrDefault(controlled) is not Transformer transformer)
        {
            return null;
        }

        if (controlled.Class == DssClass.AutoTrans)
        {
            control.Warn($"{control} moves the tap of {controlled} as if it were an ordinary transformer's.");
        }

        // As in OpenDSS, a compensator by magnitude replaces R and X, and none works backwards without one forwards.
        double Value(string name) => control[name]?.Number() ?? 0;
        var compensates = Value("r") != 0 || Value("x") != 0 || Value("ldc_z") > 0;
        var byMagnitude = Value("ldc_z") != 0;
        RegulatorSetting Setting(string volts, string band, string r, string x, string z) =>
            new(
                control[volts]?.Positive() ?? 120,
                control[band]?.NotNegative() ?? 3,
                new Complex(Value(r), Value(x)) * (compensates && !byMagnitude ? 1 : 0),
                Value(z) * (compensates && byMagnitude ? 1 : 0)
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
            RemotePtRatio = control["remoteptratio", "ptratio"]?.Positive() ?? ptRatio,
            LimitVolts = Uncopied(control, "vlimit")?.Number() is > 0 and var limit ? limit : null,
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
            On = followsPf ? PowerFactor(control, "onsetting") ?? 0.95 : control["onsetting"]?.Number() ?? 300,
            Off = followsPf ? PowerFactor(control, "offsetting") ?? -0.95 : control["offsetting"]?.Number() ?? 200,
            LeastKvarShare = (control["pctminkvar"]?.Number() ?? 50) / 100,
            PtRatio = control["ptratio"]?.Positive() ?? 60,
            CtRatio = control["ctratio"]?.Positive() ?? 60,
            VoltageSensor = ReadSensor(control["ptphase"], Property.MostConductors),
            CurrentSensor = ReadSensor(control["ctphase"], Property.MostConductors),
            OverrideVolts =
                control["voltoverride"]?.Flag() == true && type != "voltage"
                    ? (Uncopied(control, "vmin")?.Number() ?? 115, Uncopied(control, "vmax")?.Number() ?? 126)
                    : null,
            OnDelaySeconds = Uncopied(control, "delay")?.Number() ?? 15,
            OffDelaySeconds = Uncopied(control, "delayoff")?.Number() ?? 15,
        };
    }

    // A value that like leaves behind.
    private static Property? Uncopied(DssObject control, string name) => After(control, name, "like");

    private static double? PowerFactor(DssObject control, string name) => After(control, name, "type")?.PowerFactor();

    private static Property? After(DssObject control, string name, string undoer)
    {
        var last = control[name, undoer];
        if (last?.Name == undoer && control[name] is { } lost)
        {
            Overrides.Warn(control, lost, last);
        }

        return last?.Name == name ? last : null;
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
