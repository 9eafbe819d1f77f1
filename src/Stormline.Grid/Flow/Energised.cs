namespace Stormline.Grid;

/// <summary>The nodes that closed conductors and windings join to a source.</summary>
internal sealed class Energised
{
    private readonly HashSet<Node> nodes = [];
    private readonly HashSet<string> buses = [];
    private readonly Dictionary<string, int> feedingWindings = [];

    public Energised(Feeder feeder)
    {
        var links = Links(feeder)
            .SelectMany(link => link.Needs.Select(node => (node, link)))
            .ToLookup(each => each.node, each => each.link);
        var queue = new Queue<Node>(feeder.Sources.SelectMany(source => Node.Of(source.Terminal)));
        while (queue.TryDequeue(out var node))
        {
            if (node.Number == 0 || !nodes.Add(node))
            {
                continue;
            }

            buses.Add(node.Bus);
            foreach (var link in links[node].Where(link => Array.TrueForAll(link.Needs, nodes.Contains)))
            {
                Array.ForEach(link.Feeds, queue.Enqueue);
                if (link.Transformer is { } transformer)
                {
                    feedingWindings.TryAdd(transformer, link.Winding);
                }
            }
        }
    }

    public bool Has(string bus) => buses.Contains(bus);

    public bool Has(Node node) => nodes.Contains(node);

    /// <summary>Whether every phase of the terminal is live.</summary>
    public bool Has(Terminal terminal) =>
        Has(terminal.Bus) && Node.Of(terminal).All(node => !node.IsPhase || Has(node));

    /// <summary>The winding, counted from 0, on the side of the source.</summary>
    public int? FeedingWinding(string transformer) =>
        feedingWindings.TryGetValue(transformer, out var winding) ? winding : null;

    /// <summary>
    /// Whether the regulator watches the side that feeds it and cannot turn round. Its taps then move only the other
    /// side, to the end of their range.
    /// </summary>
    public bool RunsAway(Regulator regulator) =>
        regulator is { RemoteBus: null, MostSteps: > 0 } and ({ Reverse: null } or { Cogeneration: true })
        && FeedingWinding(regulator.Transformer) == regulator.Winding;

    private static IEnumerable<Link> Links(Feeder feeder)
    {
        var conductors = feeder
            .Lines.Where(line => !line.IsOpen)
            .SelectMany(line =>
                Node.Of(line.From).Zip(Node.Of(line.To)).Where((_, i) => !line.OpenConductors.Contains(i))
            )
            .Concat(
                feeder
                    .Reactors.Where(reactor => reactor.IsSeries)
                    .SelectMany(reactor => Node.Of(reactor.From).Zip(Node.Of(reactor.To)))
            );
        return conductors
            .SelectMany(ends => new Link[] { new([ends.First], [ends.Second]), new([ends.Second], [ends.First]) })
            .Concat(feeder.Transformers.SelectMany(Legs));
    }

    // A winding with voltage across it feeds the others on its leg. One that is on no phase, as between two neutrals or
    // in an autotransformer, has voltage from the nodes that it is on.
    private static IEnumerable<Link> Legs(Transformer transformer) =>
        from leg in Enumerable.Range(0, transformer.PhaseCount)
        let windings = transformer.Windings.Select((_, i) => Admittances.WindingEnds(transformer, i, leg)).ToList()
        from winding in windings.Index()
        let isOnPhase = Array.Exists(winding.Item, node => node.IsPhase)
        select new Link(
            Array.FindAll(winding.Item, node => isOnPhase ? node.IsPhase : node.Number != 0),
            [.. windings.SelectMany(ends => ends)],
            transformer.Name,
            winding.Index
        );

    private sealed record Link(Node[] Needs, Node[] Feeds, string? Transformer = null, int Winding = 0);
}
