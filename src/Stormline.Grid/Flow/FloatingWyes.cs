namespace Stormline.Grid;

/// <summary>
/// Three-phase wye loads and units with no return for their neutral's current, as behind a delta winding. At constant
/// power, the star point of such a wye has no steady place near its centre, and may never come to rest.
/// </summary>
internal static class FloatingWyes
{
    /// <summary>
    /// The feeder with each of them as a delta, which draws the same power and has no star point. Null if it has none.
    /// </summary>
    public static Feeder? AsDeltas(Feeder feeder)
    {
        Connection Rewired(Connection wye) => Floats(wye, feeder) ? wye with { IsDelta = true } : wye;

        Named<T> Units<T>(Named<T> units)
            where T : Resource => new(units.Select(unit => (T)(unit with { Connection = Rewired(unit.Connection) })));

        return Connections(feeder).Any(connection => Floats(connection, feeder))
            ? feeder with
            {
                Loads = new(feeder.Loads.Select(load => load with { Connection = Rewired(load.Connection) })),
                Generators = Units(feeder.Generators),
                PvSystems = Units(feeder.PvSystems),
                Batteries = Units(feeder.Batteries),
            }
            : null;
    }

    /// <summary>The buses at which ground is the star point, so that their voltages to ground wander with it.</summary>
    public static IEnumerable<string> Buses(Feeder feeder) =>
        Connections(feeder)
            .Where(connection => Floats(connection, feeder) && connection.Terminal.Nodes[^1] == 0)
            .Select(connection => connection.Terminal.Bus)
            .Distinct();

    private static IEnumerable<Connection> Connections(Feeder feeder) =>
        feeder.Loads.Select(load => load.Connection).Concat(feeder.Resources.Select(unit => unit.Connection));

    private static bool Floats(Connection connection, Feeder feeder) =>
        connection is { IsDelta: false, PhaseCount: 3, Terminal: var terminal }
        && (terminal.Nodes[^1] != 0 || !feeder.Buses[terminal.Bus].IsGrounded);
}
