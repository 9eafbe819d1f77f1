namespace Stormline.Studies.Design.Model;

/// <summary>One way for the substation's supply to cross a span.</summary>
/// <param name="After">The feeds that it continues. Empty when it takes whatever reaches <paramref name="From"/>.</param>
internal sealed record Feed(int Span, int From, int To, List<int> After);

/// <summary>
/// The routes from the substation. Around a loop each route has its own feeds, since with one feed for each
/// direction a loop could supply itself.
/// </summary>
internal sealed class SupplyRoutes
{
    private const int MostCopiesOfASpan = 12;

    private readonly Skeleton skeleton;
    private readonly ILookup<int, int> loopSpansAt;
    private readonly List<Feed> feeds = [];

    private SupplyRoutes(Skeleton skeleton)
    {
        this.skeleton = skeleton;
        loopSpansAt = skeleton.Spans.Index().Where(span => span.Item.InLoop)
            .SelectMany(span => new[] { (Site: span.Item.From, span.Index), (Site: span.Item.To, span.Index) })
            .ToLookup(end => end.Site, end => end.Index);
    }

    public static IReadOnlyList<Feed> Of(Skeleton skeleton)
    {
        var routes = new SupplyRoutes(skeleton);
        routes.feeds.AddRange(skeleton.Spans.Index().Where(span => !span.Item.InLoop)
            .Select(span => new Feed(span.Index, span.Item.From, span.Item.To, [])));
        var entries = routes.loopSpansAt.Select(site => site.Key).Where(site => site == 0 || !skeleton.Spans[site - 1].InLoop).ToList();
        var plain = routes.feeds.Count;
        var most = plain + (MostCopiesOfASpan * (skeleton.Spans.Count - plain));
        if (!entries.All(entry => routes.AddEveryPath(entry, after: null, [entry], most)))
        {
            routes.feeds.RemoveRange(plain, routes.feeds.Count - plain);
            entries.ForEach(routes.AddByTiesCrossed);
        }

        return routes.feeds;
    }

    private IEnumerable<(int Span, int To)> Onward(int site) => loopSpansAt[site]
        .Select(span => (Span: span, To: skeleton.Spans[span].Other(site)))
        .Where(step => skeleton.CanFeed(skeleton.Spans[step.Span], step.To));

    private bool AddEveryPath(int site, int? after, HashSet<int> visited, int most)
    {
        foreach (var (span, next) in Onward(site).Where(step => !visited.Contains(step.To)))
        {
            feeds.Add(new Feed(span, site, next, after is { } feed ? [feed] : []));
            visited.Add(next);
            if (feeds.Count > most || !AddEveryPath(next, feeds.Count - 1, visited, most))
            {
                return false;
            }

            visited.Remove(next);
        }

        return true;
    }

    // With many ties there are too many paths, so those that have crossed as many ties share their feeds.
    private void AddByTiesCrossed(int entry)
    {
        var ties = skeleton.Spans.Count(span => span.IsTie);
        var known = new Dictionary<(int Span, int To, int Crossed), int>();
        var open = new Queue<(int Site, int? Feed, int Crossed)>([(entry, null, 0)]);
        while (open.TryDequeue(out var at))
        {
            foreach (var (span, next) in Onward(at.Site))
            {
                var crossed = at.Crossed + (skeleton.Spans[span].IsTie ? 1 : 0);
                if (next == entry || crossed > ties || (at.Feed is { } last && feeds[last].Span == span))
                {
                    continue;
                }

                if (known.TryAdd((span, next, crossed), feeds.Count))
                {
                    open.Enqueue((next, feeds.Count, crossed));
                    feeds.Add(new Feed(span, at.Site, next, []));
                }

                if (at.Feed is { } before)
                {
                    feeds[known[(span, next, crossed)]].After.Add(before);
                }
            }
        }
    }
}
