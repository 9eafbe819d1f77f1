namespace Stormline.Grid;

/// <summary>Makes the feeder that an <see cref="OperatingState"/> describes.</summary>
internal static class OperatedFeeder
{
    /// <summary>The state's injections take the place of the feeder's own generators, PV and storage.</summary>
    public static Feeder Of(Feeder feeder, OperatingState state)
    {
        var switched = Switch(HoldCapacitors(HoldTaps(feeder, state), state), state);
        var live = new Energised(switched);
        var injected = state.Injections.SelectMany((each, i) => Inject(each, i, feeder.Buses[each.Bus], live));
        return HoldBackFedRegulators(switched, new Energised(feeder), live) with { Generators = new(injected) };
    }

    private static Feeder HoldTaps(Feeder feeder, OperatingState state)
    {
        var steps = state.HeldTaps.ToDictionary(StringComparer.OrdinalIgnoreCase);
        var held = steps.Keys.Select(name => feeder.Regulators[name]);
        return Hold(feeder, held, (regulator, winding) => winding.AtStep(steps[regulator.Name]));
    }

    // Fed from its regulated side, a regulator that is not reversible would run to the end of its range. Crews put
    // such a unit in neutral before they back-feed it.
    private static Feeder HoldBackFedRegulators(Feeder feeder, Energised normal, Energised live)
    {
        var backFed = feeder.Regulators.Where(regulator =>
            (feeder.ControlsAct && live.RunsAway(regulator))
            || (
                (regulator.Reverse is null || regulator.Cogeneration)
                && live.FeedingWinding(regulator.Transformer) != normal.FeedingWinding(regulator.Transformer)
            )
        );
        return Hold(feeder, backFed, (_, winding) => winding with { Tap = 1 });
    }

    // Sets these regulators' windings, and takes all controls off their transformers.
    private static Feeder Hold(Feeder feeder, IEnumerable<Regulator> regulators, Func<Regulator, Winding, Winding> set)
    {
        var held = regulators.ToLookup(regulator => regulator.Transformer);
        Transformer Set(Transformer transformer, Regulator regulator) =>
            transformer.WithWinding(regulator.TapWinding, winding => set(regulator, winding));

        return feeder with
        {
            Regulators = new(feeder.Regulators.Where(regulator => !held.Contains(regulator.Transformer))),
            Transformers = new(feeder.Transformers.Select(each => held[each.Name].Aggregate(each, Set))),
        };
    }

    private static Feeder HoldCapacitors(Feeder feeder, OperatingState state)
    {
        var held = state.HeldCapacitors.ToDictionary(StringComparer.OrdinalIgnoreCase);
        Capacitor Set(Capacitor bank) =>
            held.TryGetValue(bank.Name, out var on) ? bank with { StepsOn = on ? bank.StepsKvar.Count : 0 } : bank;

        return feeder with
        {
            CapacitorControls = new(feeder.CapacitorControls.Where(control => !held.ContainsKey(control.Capacitor))),
            Capacitors = new(feeder.Capacitors.Select(Set)),
        };
    }

    private static Feeder Switch(Feeder feeder, OperatingState state)
    {
        var dead = state.DeadBuses.Select(bus => feeder.Buses[bus].Name).ToHashSet();
        var open = state.OpenLines.Select(line => feeder.Lines[line].Name).ToHashSet();
        var closed = state.ClosedTies.Select(line => feeder.Lines[line].Name).ToHashSet();
        var multipliers = state.LoadMultipliers.ToDictionary(each => feeder.Loads[each.Key].Name, each => each.Value);
        var transformers = new Named<Transformer>(
            feeder.Transformers.Where(each => !each.Windings.Any(winding => dead.Contains(winding.Bus)))
        );
        var formers = state.GridFormers.SelectMany(each => Form(each, feeder.Buses[each.Bus]));
        bool IsOut(Line line) => open.Contains(line.Name) || dead.Contains(line.From.Bus) || dead.Contains(line.To.Bus);

        return feeder with
        {
            Sources = [.. feeder.Sources.Concat(formers).Where(source => !dead.Contains(source.Bus))],
            Lines = new(
                feeder.Lines.Select(line =>
                    IsOut(line) ? line with { OpenEnds = LineEnds.Both }
                    : closed.Contains(line.Name) ? line with { OpenEnds = LineEnds.None, OpenConductors = [] }
                    : line
                )
            ),
            Transformers = transformers,
            Regulators = new(
                feeder.Regulators.Where(regulator => transformers.Find(regulator.Transformer) is not null)
            ),
            Reactors = new(
                feeder.Reactors.Where(reactor => !dead.Contains(reactor.From.Bus) && !dead.Contains(reactor.To.Bus))
            ),
            Loads = new(
                feeder
                    .Loads.Where(load => !dead.Contains(load.Bus))
                    .Select(load => load.Scaled(multipliers.GetValueOrDefault(load.Name, 1)))
            ),
            Generators = new([]),
            PvSystems = new([]),
            Batteries = new([]),
        };
    }

    // The two wires of a 120/240 V service are opposite each other.
    private static IEnumerable<Source> Form(GridFormer former, Bus bus) =>
        bus.PhaseNodes.Select(phase => new Source(
            new Terminal(bus.Name, [phase]),
            bus.BaseVoltsToGround / 1000,
            former.Pu,
            (phase - 1) * (bus is { BaseKv: < 1, Phases: Phases.A | Phases.B } ? -180 : -120),
            PhaseMatrix.Of(1, (_, _) => 0)
        )
        {
            Name = bus.Name,
            Place = bus.Place,
        });

    private static IEnumerable<Generator> Inject(Injection injection, int number, Bus bus, Energised live)
    {
        var phases = bus.PhaseNodes.Where(phase => live.Has(new Node(bus.Name, phase))).ToList();
        var isDelta = !bus.IsGrounded && phases.Count > 1;
        var chosen = phases.FindAll(phase => injection.Phases.HasFlag(Terminal.PhaseOf(phase)));
        return chosen.Select(phase => new Generator
        {
            // A space keeps the name apart from those of the feeder's own generators.
            Name = $"injection {number} {phase}",
            Place = bus.Place,
            Connection = new Connection(
                new Terminal(bus.Name, [phase, isDelta ? phases[(phases.IndexOf(phase) + 1) % phases.Count] : 0]),
                isDelta,
                isDelta ? bus.BaseKv : bus.BaseVoltsToGround / 1000
            ),
            RatedKw = 0,
            RatedKva = 0,
            Kw = injection.Kw / chosen.Count,
            Kvar = injection.Kvar / chosen.Count,
            FormsGrid = false,
        });
    }
}
