namespace Stormline.Grid.OpenDss;

/// <summary>Some exporters name the source's bus <c>b-a</c> where the lines have <c>a-b</c>.</summary>
internal static class StraySource
{
    /// <summary>Moves a source that feeds nothing to the one bus that has its letters in another order.</summary>
    public static Feeder Attach(Feeder feeder, Warnings warnings)
    {
        var source = feeder.Source;
        var buses = feeder
            .Lines.SelectMany(line => new[] { line.From.Bus, line.To.Bus })
            .Concat(feeder.Reactors.SelectMany(reactor => new[] { reactor.From.Bus, reactor.To.Bus }))
            .Concat(feeder.Transformers.SelectMany(each => each.Windings, (_, winding) => winding.Bus))
            .Concat(feeder.Loads.Select(load => load.Bus));
        var alike = buses.Distinct().Where(bus => Letters(bus).SequenceEqual(Letters(source.Bus)));
        if (buses.Contains(source.Bus) || alike.ToList() is not [var meant])
        {
            return feeder;
        }

        warnings.Add(
            source.Place,
            $"Nothing is joined to the source's bus '{source.Bus}', so the source is put on '{meant}', whose name "
                + "differs only in its order. OpenDSS would leave the whole circuit dead."
        );
        var moved = source with { Terminal = source.Terminal with { Bus = meant } };
        return feeder with { Sources = [moved, .. feeder.Sources.Skip(1)] };
    }

    private static IEnumerable<char> Letters(string name) => name.ToUpperInvariant().Order();
}
