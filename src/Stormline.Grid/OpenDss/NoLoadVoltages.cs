namespace Stormline.Grid.OpenDss;

/// <summary>
/// The voltage of each bus with no load, by which OpenDSS chooses its bases. It takes a power flow, so it is only for
/// windings that are wired in series, as an autotransformer or a booster, whose ratios alone do not tell.
/// </summary>
internal static class NoLoadVoltages
{
    private const int SignificantDigits = 4;

    public static bool AreNeeded(Feeder feeder)
    {
        var conductors = feeder
            .Lines.Select(line => (line.From, line.To))
            .Concat(feeder.Reactors.Where(reactor => reactor.IsSeries).Select(reactor => (reactor.From, reactor.To)))
            .SelectMany(ends => Node.Of(ends.From).Zip(Node.Of(ends.To)))
            .SelectMany(ends => new[] { ends, (First: ends.Second, Second: ends.First) })
            .ToLookup(ends => ends.First, ends => ends.Second);

        // Windings of one voltage may share a jumper, as regulators in an open delta do.
        bool Meet(Winding one, Winding other)
        {
            var differ = one.Connection.RatedKv != other.Connection.RatedKv;
            var reached = Nodes(one).Concat(Nodes(one).Where(_ => differ).SelectMany(node => conductors[node]));
            return reached.Intersect(Nodes(other)).Any();
        }

        bool FeedsFromSpareNode(Winding winding) =>
            Nodes(winding).Any(node => !node.IsPhase && conductors[node].Any(far => far.IsPhase));

        return feeder.Transformers.Any(transformer =>
            transformer.Windings.Any(FeedsFromSpareNode)
            || transformer.Windings.Where((one, i) => transformer.Windings.Take(i).Any(other => Meet(one, other))).Any()
        );
    }

    /// <summary>Line to line, for each bus that has a live phase.</summary>
    public static Dictionary<string, double> LineKv(Feeder feeder)
    {
        var network = new Network(
            feeder with
            {
                Transformers = new(feeder.Transformers.Select(AtNominalTaps)),
                Capacitors = new([]),
                Loads = new([]),
                Generators = new([]),
                PvSystems = new([]),
                Batteries = new([]),
            }
        );
        return network.Solve()
            ? feeder
                .Buses.Select(bus => (bus.Name, Kv: LineKv(bus, network)))
                .Where(bus => bus.Kv > 0)
                .ToDictionary(bus => bus.Name, bus => Rounded(bus.Kv))
            : [];
    }

    private static IEnumerable<Node> Nodes(Winding winding) =>
        Node.Of(winding.Connection.Terminal).Where(node => node.Number != 0);

    private static Transformer AtNominalTaps(Transformer transformer) =>
        transformer with
        {
            Windings = [.. transformer.Windings.Select(winding => winding with { Tap = 1 })],
        };

    private static double LineKv(Bus bus, Network network)
    {
        var volts = bus
            .PhaseNodes.Select(phase => new Node(bus.Name, phase))
            .Where(network.Live.Has)
            .Select(network.Volts)
            .ToList();
        return volts switch
        {
            [] => 0,
            [var first, var second, ..] when volts.Count == 3 || !bus.IsGrounded => (first - second).Magnitude,
            _ => bus.IsGrounded ? volts[0].Magnitude * Math.Sqrt(3) : 0,
        } / 1000;
    }

    private static double Rounded(double kv)
    {
        var scale = Math.Pow(10, SignificantDigits - 1 - Math.Floor(Math.Log10(kv)));
        return Math.Round(kv * scale) / scale;
    }
}
