namespace Stormline.Grid.OpenDss;

/// <summary>
/// Gives each bus its base voltage, by walking out from the sources through the transformers' ratios.
/// </summary>
internal sealed class VoltageLevels
{
    // A nominal voltage this close to one of the file's VoltageBases takes that base.
    private const double Closeness = 0.12;

    // The flow at no load overrules the walk where they differ by more than this factor.
    private const double Disagreement = 1.2;

    private readonly Dictionary<string, Level> levels = [];
    private readonly HashSet<string> unjoined = [];
    private readonly Dictionary<string, double> measuredKv;
    private readonly ILookup<string, string> joined;
    private readonly ILookup<string, (Transformer Transformer, Winding Winding)> windings;
    private readonly Dictionary<string, Phases> phases;

    private VoltageLevels(Feeder feeder, Dictionary<string, Phases> phases, Dictionary<string, double> measuredKv)
    {
        (this.phases, this.measuredKv) = (phases, measuredKv);
        joined = feeder
            .Lines.Select(line => (line.From, line.To))
            .Concat(feeder.Reactors.Select(reactor => (reactor.From, reactor.To)))
            .SelectMany(ends => new[] { ends, (From: ends.To, To: ends.From) })
            .ToLookup(ends => ends.From.Bus, ends => ends.To.Bus);
        windings = feeder
            .Transformers.SelectMany(transformer => transformer.Windings.Select(winding => (transformer, winding)))
            .ToLookup(each => each.winding.Bus);
        foreach (var source in feeder.Sources)
        {
            var kv = source.Terminal.Nodes.Count == 3 ? source.BaseKv : source.BaseVoltsToGround * Math.Sqrt(3) / 1000;
            Spread(source.Bus, new Level(kv, IsGrounded: true));
        }

        // A part that no source reaches takes its voltages from its transformers, or else the commonest one.
        unjoined.UnionWith(phases.Keys.Where(bus => !levels.ContainsKey(bus)));
        var commonest = levels.Values.CountBy(level => level).MaxBy(level => level.Value).Key;
        var stranded = unjoined.SelectMany(bus => windings[bus]).Select(each => each.Winding.Connection);
        foreach (var winding in stranded.OrderByDescending(LineKv))
        {
            Spread(winding.Terminal.Bus, new Level(LineKv(winding), IsGrounded: true));
        }

        foreach (var bus in unjoined)
        {
            levels.TryAdd(bus, commonest);
        }
    }

    /// <summary>The buses that the feeder's elements stand on, in the order of the file.</summary>
    public static Named<Bus> Buses(Feeder feeder, Circuit circuit, Warnings warnings)
    {
        var phases = PhasesByBus(ConnectedTerminals(feeder));

        // A tie adds no phase to a bus that has others.
        var tieEnds = feeder.Lines.Where(line => line.IsOpen).SelectMany(line => new[] { line.From, line.To });
        foreach (var (bus, tied) in PhasesByBus(tieEnds))
        {
            phases.TryAdd(bus, tied);
        }

        var walk = new VoltageLevels(feeder, phases, []);
        if (NoLoadVoltages.AreNeeded(feeder))
        {
            var first = new Named<Bus>(phases.Keys.Select(walk.BusOf));
            walk = new VoltageLevels(feeder, phases, NoLoadVoltages.LineKv(feeder with { Buses = first }));
        }

        var bases = circuit.Options.GetValueOrDefault("voltagebases")?.Numbers() ?? [];
        return new Named<Bus>(
            circuit
                .BusMentions.Where(mention => phases.ContainsKey(mention.Key))
                .Select(mention =>
                {
                    var (name, place) = (mention.Key, mention.Value.Place);
                    if (walk.unjoined.Contains(name))
                    {
                        warnings.Add(place, $"No line or transformer joins the bus '{name}' to a source.");
                    }

                    return walk.BusOf(name) with
                    {
                        Place = place,
                        BaseKv = circuit.StatedBaseKv.TryGetValue(name, out var stated)
                            ? stated
                            : NearestBase(walk.levels[name].Kv, bases, circuit),
                        Position = circuit.Positions.TryGetValue(name, out var point) ? point : null,
                    };
                })
        );
    }

    private static Dictionary<string, Phases> PhasesByBus(IEnumerable<Terminal> terminals) =>
        terminals.AggregateBy(each => each.Bus, Phases.None, (all, each) => all | each.Phases).ToDictionary();

    private static IEnumerable<Terminal> ConnectedTerminals(Feeder feeder) =>
        [
            .. feeder.Sources.Select(source => source.Terminal),
            .. feeder.Lines.Where(line => !line.IsOpen).SelectMany(line => new[] { line.From, line.To }),
            .. feeder.Reactors.SelectMany(reactor => new[] { reactor.From, reactor.To }),
            .. feeder
                .Transformers.SelectMany(transformer => transformer.Windings)
                .Select(winding => winding.Connection.Terminal),
            .. feeder.Capacitors.Select(capacitor => capacitor.Connection.Terminal),
            .. feeder.Loads.Select(load => load.Connection.Terminal),
            .. feeder.Resources.Select(resource => resource.Connection.Terminal),
        ];

    private static double NearestBase(double kv, double[] bases, Circuit circuit)
    {
        var nearest = bases.DefaultIfEmpty(Math.Round(kv, 6)).MinBy(each => Math.Abs(1 - kv / each));
        if (Math.Abs(1 - kv / nearest) <= Closeness)
        {
            return nearest;
        }

        if (circuit.Options.GetValueOrDefault("voltagebases") is { } option)
        {
            option.Statement.Warn(
                FormattableString.Invariant(
                    $"VoltageBases has nothing near {kv:0.###} kV, so buses at that voltage take it as their base."
                )
            );
        }

        return kv;
    }

    private static bool IsBetweenPhases(Connection connection) =>
        connection.PhaseCount == 1 ? connection.Terminal.Nodes.All(Terminal.IsPhase) : connection.IsDelta;

    private static double LineKv(Connection side) =>
        side.RatedKv * (side.PhaseCount == 1 && !IsBetweenPhases(side) ? Math.Sqrt(3) : 1);

    private Bus BusOf(string name) =>
        new()
        {
            Name = name,
            Place = "",
            BaseKv = levels[name].Kv,
            Phases = phases[name],
            IsGrounded = levels[name].IsGrounded,
        };

    private void Spread(string start, Level first)
    {
        var queue = new Queue<(string Bus, Level Level)>([(start, first)]);
        while (queue.TryDequeue(out var next))
        {
            var kv = measuredKv.GetValueOrDefault(next.Bus, next.Level.Kv);
            if (kv / next.Level.Kv is > Disagreement or < 1 / Disagreement)
            {
                next.Level = next.Level with { Kv = kv };
            }

            if (!levels.TryAdd(next.Bus, next.Level))
            {
                continue;
            }

            // A delta winding comes first, so that it counts for more than a jumper or a centre tap beside it.
            var beyond =
                from near in windings[next.Bus]
                from far in near.Transformer.Windings
                let level = Across(next.Level, near.Winding.Connection, far.Connection)
                orderby level.IsGrounded
                select (far.Bus, level);
            foreach (var each in beyond)
            {
                queue.Enqueue(each);
            }

            foreach (var bus in joined[next.Bus])
            {
                queue.Enqueue((bus, next.Level));
            }
        }
    }

    private Level Across(Level level, Connection near, Connection far)
    {
        // A lone winding between two wires leaves each at half of its voltage.
        var isTwoWire =
            far.PhaseCount == 1
            && IsBetweenPhases(far)
            && far.RatedKv < near.RatedKv / 2
            && phases[far.Terminal.Bus] != Phases.All;
        var isRegulator = near.PhaseCount == 1 && near.RatedKv == far.RatedKv;
        return new Level(
            level.Kv * LineKv(far) / LineKv(near) * (isTwoWire ? Math.Sqrt(3) / 2 : 1),
            isTwoWire || (!IsBetweenPhases(far) && (level.IsGrounded || !isRegulator))
        );
    }

    private readonly record struct Level(double Kv, bool IsGrounded);
}
