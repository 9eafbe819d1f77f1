namespace Stormline.Grid.OpenDss;

/// <summary>
/// Gives each bus its base voltage, by walking out from the sources through the transformers' ratios.
/// </summary>
internal sealed class VoltageLevels
{
    // A nominal voltage this close to one of the file's VoltageBases takes that base.
    private const double Closeness = 0.12;

    private readonly Dictionary<string, Level> levels = [];
    private readonly ILookup<string, string> joined;
    private readonly ILookup<string, (Transformer Transformer, Winding Winding)> windings;
    private readonly Dictionary<string, Phases> phases;

    private VoltageLevels(Feeder feeder, Dictionary<string, Phases> phases)
    {
        this.phases = phases;
        joined = feeder
            .Lines.Select(line => (line.From, line.To))
            .Concat(feeder.Reactors.Select(reactor => (reactor.From, reactor.To)))
            .SelectMany(ends => new[] { ends, (From: ends.To, To: ends.From) })
            .ToLookup(ends => ends.From.Bus, ends => ends.To.Bus);
        windings = feeder
            .Transformers.SelectMany(transformer => transformer.Windings.Select(winding => (transformer, winding)))
            .ToLookup(each => each.winding.Bus);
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

        var walk = new VoltageLevels(feeder, phases);
        foreach (var source in feeder.Sources)
        {
            var kv = source.Terminal.Nodes.Count == 3 ? source.BaseKv : source.BaseVoltsToGround * Math.Sqrt(3) / 1000;
            walk.Spread(source.Bus, new Level(kv, IsGrounded: true));
        }

        var bases = circuit.Options.GetValueOrDefault("voltagebases")?.Numbers() ?? [];
        var commonest = walk.levels.Values.CountBy(level => level).MaxBy(level => level.Value).Key;
        return new Named<Bus>(
            circuit
                .BusMentions.Where(mention => phases.ContainsKey(mention.Key))
                .Select(mention =>
                {
                    var (name, place) = (mention.Key, mention.Value.Place);
                    if (!walk.levels.TryGetValue(name, out var level))
                    {
                        warnings.Add(place, $"No line or transformer joins the bus '{name}' to a source.");
                        level = commonest;
                    }

                    return new Bus
                    {
                        Name = name,
                        Place = place,
                        BaseKv = circuit.StatedBaseKv.TryGetValue(name, out var stated)
                            ? stated
                            : NearestBase(level.Kv, bases, circuit),
                        Phases = phases[name],
                        IsGrounded = level.IsGrounded,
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

    private void Spread(string start, Level first)
    {
        var queue = new Queue<(string Bus, Level Level)>([(start, first)]);
        while (queue.TryDequeue(out var next))
        {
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
        double LineKv(Connection side) =>
            side.RatedKv * (side.PhaseCount == 1 && !IsBetweenPhases(side) ? Math.Sqrt(3) : 1);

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
