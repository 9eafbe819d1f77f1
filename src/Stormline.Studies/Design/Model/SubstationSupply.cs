using Stormline.Optimization.Linear;

namespace Stormline.Studies.Design.Model;

/// <summary>
/// The share of each site that the substation feeds. It can only fall on the way out from the source.
/// </summary>
internal sealed class SubstationSupply
{
    private readonly LinearModel model;
    private readonly Skeleton skeleton;

    // By site: where the supply enters the loops that it lies in. A site in no loop is its own entry.
    private readonly int[] entry;

    // By span: the share that crosses it towards its To site, and towards its From site.
    private readonly Expression[] down;
    private readonly Expression[] up;

    /// <param name="spans">The spans that the model has. Every span in a loop is among them.</param>
    public SubstationSupply(LinearModel model, Skeleton skeleton, IReadOnlyList<(int Index, Span Item)> spans)
    {
        (this.model, this.skeleton) = (model, skeleton);
        entry = new int[skeleton.Sites.Count];
        for (var site = 1; site < entry.Length; site++)
        {
            entry[site] = skeleton.Spans[site - 1].InLoop ? entry[skeleton.Spans[site - 1].From] : site;
        }

        Fed = [.. skeleton.Sites.Select((_, site) => site == 0 ? model.Share() : Expression.Zero)];
        down = [.. skeleton.Spans.Select(_ => Expression.Zero)];
        up = [.. down];
        foreach (var (index, span) in spans)
        {
            down[index] = span.InLoop ? LoopShare(span, span.To) : model.Share();
            up[index] = span.InLoop ? LoopShare(span, span.From) : 0;
            Fed[span.To] += down[index];
            Fed[span.From] += up[index];
        }

        // What leaves a site by a span must have come in by another.
        foreach (var (index, span) in spans)
        {
            model.Require(Across(index) <= Fed[span.From]);
            model.Require(Across(index) <= Fed[span.To]);
        }

        foreach (var loops in spans.Where(span => span.Item.InLoop).GroupBy(span => entry[span.Item.From]))
        {
            // Nothing feeds an entry from its own loops, so a lone loop cannot supply itself. Among several, one could.
            var ties = loops.Where(span => span.Item.IsTie).ToList();
            foreach (
                var site in ties.Select(tie => tie.Item.To)
                    .Where(site => ties.Count > 1 && site != loops.Key)
                    .Distinct()
            )
            {
                RequirePath(site, [.. loops]);
            }
        }
    }

    /// <summary>By site.</summary>
    public Expression[] Fed { get; }

    /// <summary>The share that a span carries, either way.</summary>
    public Expression Across(int span) => down[span] + up[span];

    private Expression LoopShare(Span span, int site) =>
        site != entry[site] && skeleton.CanFeed(span, site) ? model.Share() : 0;

    // A site's share must be able to flow to it from the entry. Every loop has a tie, so one end of each tie is enough.
    private void RequirePath(int target, List<(int Index, Span Item)> loops)
    {
        var arriving = new List<(int Site, Expression Flow)>();
        foreach (var (index, span) in loops)
        {
            var flow = model.Continuous(up[index].IsConstant ? 0 : -1, down[index].IsConstant ? 0 : 1);
            model.Require(flow <= down[index]);
            model.Require(-flow <= up[index]);
            arriving.AddRange((span.To, flow), (span.From, -flow));
        }

        foreach (var site in arriving.Where(end => end.Site != entry[target]).GroupBy(end => end.Site, end => end.Flow))
        {
            model.Require(Expression.Sum(site).EqualTo(site.Key == target ? Fed[target] : 0));
        }
    }
}
