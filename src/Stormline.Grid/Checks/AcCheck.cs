namespace Stormline.Grid;

/// <summary>Checks one operating state of a plan with the AC power flow.</summary>
internal static class AcCheck
{
    /// <summary>The whole solution, phase by phase.</summary>
    public static PowerFlowResult Solve(Feeder feeder, OperatingState state)
    {
        var switched = Switch(Hold(feeder, state), state);
        var live = new Energised(switched);
        var injected = state.Injections.SelectMany((each, i) => Inject(each, i, feeder.Buses[each.Bus], live));
        var operated = HoldBackFedRegulators(switched, new Energised(feeder), live);
        return PowerFlow.Solve(operated with { Generators = new(operated.Generators.Concat(injected)) });
    }

    public static AcCheckResult Run(Feeder feeder, OperatingState state)
    {
        var flow = Solve(feeder, state);
        if (!flow.Converged)
        {
            return new AcCheckResult(false, [], [], [], flow.UnfedLoads);
        }

        var voltages = flow
            .Voltages.Where(phase => phase.IsLive)
            .GroupBy(phase => phase.Bus, (bus, phases) => Range(feeder.Buses[bus], [.. phases]));
        var supplies = flow.Supplies.GroupBy(
            supply => supply.Bus,
            (bus, parts) => new Supply(bus, parts.Sum(part => part.Kw), parts.Sum(part => part.Kvar))
        );
        return new AcCheckResult(true, [.. voltages], flow.Loadings, [.. supplies], flow.UnfedLoads);
    }

    private static Feeder Hold(Feeder feeder, OperatingState state)
    {
        var taps = state
            .HeldTaps.Select(each => (Regulator: feeder.Regulators[each.Key], Steps: each.Value))
            .ToLookup(each => feeder.Transformers[each.Regulator.Transformer].Name);
        var capacitors = state.HeldCapacitors.ToDictionary(StringComparer.OrdinalIgnoreCase);
        Winding Tapped(Transformer transformer, Winding winding, int number) =>
            taps[transformer.Name]
                .Where(each => each.Regulator.TapWinding == number)
                .Select(each =>
                    winding with
                    {
                        Tap = (winding.MinTap + winding.MaxTap) / 2 + each.Steps * winding.TapStep,
                    }
                )
                .FirstOrDefault(winding);

        return feeder with
        {
            Regulators = new(
                feeder.Regulators.Where(each => !taps.Contains(feeder.Transformers[each.Transformer].Name))
            ),
            Transformers = new(
                feeder.Transformers.Select(each =>
                    each with
                    {
                        Windings = [.. each.Windings.Select((winding, i) => Tapped(each, winding, i))],
                    }
                )
            ),
            CapacitorControls = new(feeder.CapacitorControls.Where(each => !capacitors.ContainsKey(each.Capacitor))),
            Capacitors = new(
                feeder.Capacitors.Select(each =>
                    capacitors.TryGetValue(each.Name, out var on)
                        ? each with
                        {
                            StepsOn = on ? each.StepsKvar.Count : 0,
                        }
                        : each
                )
            ),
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
            Generators = state.KeepsNormalOutput ? feeder.Generators : new([]),
            PvSystems = state.KeepsNormalOutput ? feeder.PvSystems : new([]),
            Batteries = state.KeepsNormalOutput ? feeder.Batteries : new([]),
        };
    }

    // Fed from its regulated side, a regulator that is not reversible would run to the end of its range. Crews put
    // such a unit in neutral before they back-feed it.
    private static Feeder HoldBackFedRegulators(Feeder feeder, Energised normal, Energised live)
    {
        var held = feeder
            .Regulators.Where(regulator =>
                (regulator.Reverse is null || regulator.Cogeneration)
                && live.FeedingWinding(regulator.Transformer) != normal.FeedingWinding(regulator.Transformer)
            )
            .ToLookup(regulator => regulator.Transformer, regulator => regulator.TapWinding);
        Transformer InNeutral(Transformer transformer) =>
            transformer with
            {
                Windings =
                [
                    .. transformer.Windings.Select(
                        (winding, i) => held[transformer.Name].Contains(i) ? winding with { Tap = 1 } : winding
                    ),
                ],
            };

        return feeder with
        {
            Regulators = new(feeder.Regulators.Where(regulator => !held.Contains(regulator.Transformer))),
            Transformers = new(feeder.Transformers.Select(each => held.Contains(each.Name) ? InNeutral(each) : each)),
        };
    }

    // The two wires of a 120/240 V service are opposite each other.
    private static IEnumerable<Source> Form(GridFormer former, Bus bus) =>
        PhasesOf(bus)
            .Select(phase => new Source(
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
        var phases = PhasesOf(bus).Where(phase => live.Has(new Node(bus.Name, phase))).ToList();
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

    private static IEnumerable<int> PhasesOf(Bus bus) =>
        Enumerable.Range(1, 3).Where(phase => bus.Phases.HasFlag(Terminal.PhaseOf(phase)));

    private static BusVoltage Range(Bus bus, List<PhaseVoltage> phases)
    {
        double ToNext(PhaseVoltage phase, int i) =>
            (phase.PhasorPu - phases[(i + 1) % phases.Count].PhasorPu).Magnitude / Math.Sqrt(3);

        var pu =
            bus.IsGrounded || phases.Count == 1 ? phases.ConvertAll(phase => phase.Pu) : [.. phases.Select(ToNext)];
        return new BusVoltage(bus.Name, pu.Min(), pu.Max());
    }
}
