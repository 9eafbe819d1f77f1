using Stormline.Inputs;

namespace Stormline.Grid.OpenDss;

/// <summary>Turns the objects that a script defined into a feeder.</summary>
internal sealed class FeederBuilder(Circuit circuit, Warnings warnings, InputErrors errors)
{
    private readonly Dictionary<DssObject, Element> built = [];

    public Feeder Build(string name)
    {
        var feeder = ReadElements(name);
        if (!errors.Any && feeder.Sources.Count == 0)
        {
            throw circuit.All(DssClass.Vsource).First().Fault("is out of service, and the circuit has no other source");
        }

        errors.ThrowIfAny();
        WarnOfSkippedClasses();
        Unmodelled.Warn(circuit);
        circuit.Level.WarnOfScaling();
        feeder = StraySource.Attach(feeder, warnings);
        var buses = VoltageLevels.Buses(feeder, circuit, warnings);
        WarnOfWrongVoltages(feeder, buses);
        if (buses.All(bus => bus.Position is null))
        {
            circuit.Mapping?.Warn("The coordinates file gives none of the feeder's buses a position.");
        }

        var lines = feeder.Lines.Select(new LineKinds(circuit, buses).Refine);
        feeder = feeder with { Buses = buses, Lines = new(lines) };
        feeder = circuit.Allocation is { } command ? LoadAllocation.Apply(feeder, circuit, command) : feeder;
        return feeder with { Warnings = warnings.ToList() };
    }

    private Feeder ReadElements(string name)
    {
        // Their readers follow each open conductor.
        static bool IsEnabled(DssObject element) => element.IsEnabled;

        // Devices come first, because they open other elements.
        var lines = new LineReader(circuit, DeviceReader.Read(circuit, errors));
        var shapes = new ShapeReader(circuit);
        var transformers = new TransformerReader(circuit);
        var controls = new ControlReader(circuit, built);
        var banks = Read(DssClass.Capacitor, new CapacitorReader(circuit).Read, IsEnabled);
        return new Feeder
        {
            Name = name,
            Sources = Read(DssClass.Vsource, source => SourceReader.Read(source, circuit)),
            Lines = Read(DssClass.Line, lines.Read, _ => true),
            Transformers = new(
                Read(DssClass.Transformer, transformers.Read, IsEnabled)
                    .Concat(Read(DssClass.AutoTrans, transformers.Read, IsEnabled))
            ),
            Reactors = new(
                Read(DssClass.Reactor, new ReactorReader(circuit).Read, IsEnabled).Concat(banks.OfType<Reactor>())
            ),
            Capacitors = new(banks.OfType<Capacitor>()),
            Loads = Read(DssClass.Load, new LoadReader(circuit, shapes).Read),
            Generators = Read(DssClass.Generator, new GeneratorReader(circuit, shapes).Read),
            PvSystems = Read(DssClass.PvSystem, pv => PvReader.Read(pv, circuit, shapes)),
            Batteries = Read(DssClass.Storage, storage => StorageReader.Read(storage, circuit)),
            Regulators = Read(DssClass.RegControl, controls.ReadRegulator),
            CapacitorControls = Read(DssClass.CapControl, controls.ReadCapacitorControl),
            ControlsAct =
                circuit.Options.GetValueOrDefault("controlmode")?.Choice("off", "static", "event", "time", "multirate")
                != "off",
            Metered =
            [
                .. circuit
                    .All(DssClass.EnergyMeter)
                    .Where(meter => meter.IsEnabled)
                    .Select(meter => meter["element"]?.Text)
                    .OfType<string>(),
            ],
            Buses = new([]),
            Warnings = [],
        };
    }

    private Named<T> Read<T>(DssClass dssClass, Func<DssObject, T?> read, Func<DssObject, bool>? isKept = null)
        where T : Element
    {
        var elements = new List<T>();
        foreach (var definition in circuit.All(dssClass))
        {
            errors.Try(() =>
            {
                if ((isKept?.Invoke(definition) ?? definition.IsInService) && read(definition) is { } element)
                {
                    elements.Add(element);
                    built[definition] = element;
                }
                else if (definition.IsEnabled && !definition.IsInService)
                {
                    definition.Warn($"{definition} is open, and is left out.");
                }
            });
        }

        return new Named<T>(elements);
    }

    private void WarnOfSkippedClasses()
    {
        var missed = DssClass.All.Values.Where(each => each.IsMissed).SelectMany(circuit.All);
        foreach (var skipped in missed.Where(each => each.IsEnabled))
        {
            skipped.Warn($"{skipped} is skipped, because {skipped.Class.Name} is not modelled.", skipped.Class.Name);
        }
    }

    // A load far from its rated voltage draws like an impedance, which is seldom what its author meant.
    private void WarnOfWrongVoltages(Feeder feeder, Named<Bus> buses)
    {
        foreach (var load in feeder.Loads)
        {
            var ratio = load.Connection.BranchVolts / buses[load.Bus].BaseVoltsToGround;
            if (ratio is < 0.7 or > 2.5)
            {
                var rated = FormattableString.Invariant(
                    $"rated {load.Connection.RatedKv} kV on a {buses[load.Bus].BaseKv:0.###} kV bus"
                );
                warnings.Add(load.Place, $"Load.{load.Name} is {rated}, so the power flow draws other than its kW.");
            }
        }
    }
}
