namespace Stormline.Studies.Islanding.Model;

/// <summary>The configurations that the fewest operations reach, for a feeder that has too many to list.</summary>
internal static class NearConfigurations
{
    /// <summary>The open switches of each, the nearest first. None if the present state joins two sources.</summary>
    public static List<int[]> OpenSets(SwitchGraph graph, int most)
    {
        int[] now = [.. graph.Grid.Switches.Index().Where(link => !link.Item.Closed).Select(link => link.Index)];
        var seen = new HashSet<string>();
        var found = new[] { graph.FeedingAll(now) }.Where(IsNewAndSound).ToList();
        for (var next = 0; next < found.Count && found.Count < most; next++)
        {
            found.AddRange(Exchanges(graph, found[next]).Where(IsNewAndSound).Take(most - found.Count));
        }

        return found;

        bool IsNewAndSound(int[] open) => seen.Add(string.Join(',', open)) && graph.IsSound(open);
    }

    // Closing a switch makes a loop, or joins two sources. Opening any other on that path mends it.
    private static IEnumerable<int[]> Exchanges(SwitchGraph graph, int[] open)
    {
        var feeding = graph.FeedingSwitches(open);
        foreach (var closing in open)
        {
            var path = ToSource(graph.Ends[closing].From).ToHashSet();
            path.SymmetricExceptWith(ToSource(graph.Ends[closing].To));
            foreach (var opening in path.Order())
            {
                yield return [.. open.Where(link => link != closing).Append(opening).Order()];
            }
        }

        IEnumerable<int> ToSource(int section)
        {
            while (feeding[section] is { } link)
            {
                yield return link;
                section = graph.Beyond(link, section);
            }
        }
    }
}
