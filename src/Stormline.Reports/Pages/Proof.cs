using Stormline.Optimization.Progress;
using Stormline.Reports.Charts;
using Stormline.Studies.Requests;
using Stormline.Studies.Results;

namespace Stormline.Reports.Pages;

/// <summary>How near the best an optimised result is proven to be, and how the solve got there.</summary>
internal static class Proof
{
    /// <param name="show">Writes an objective, such as <see cref="Words.Money"/>.</param>
    /// <param name="measure">What the objective counts.</param>
    public static string Sentence<TRequest>(OptimisedResult<TRequest> result, string measure, Func<double, string> show)
        where TRequest : StudyRequest
    {
        var proven = (result.Bound, result.Gap) switch
        {
            (_, >= 0 and < 1e-7) => "No plan does better on these scenarios: this one is proven optimal.",
            ({ } bound, { } gap) => $"On these scenarios no plan brings {measure} below {show(bound)}, so this one "
                + $"is within {Words.Percent(gap)} of the best.",
            _ when result.StopReason is null => "The plan was scored as given, and no better one was looked for.",
            _ => "Nothing is proven about how much better another plan could be.",
        };
        return proven
            + result.StopReason switch
            {
                StopReason.Time => " The solve stopped at its time limit.",
                StopReason.Iterations => " The solve stopped at its iteration limit.",
                StopReason.Stall => " The solve stopped when its method had nothing left to try.",
                StopReason.Cancelled => " The solve was cancelled, and this is the best plan it had found.",
                _ => "",
            };
    }

    /// <summary>
    /// The best plan and the bound over time, beside the gap between them. Nothing when there was no solve.
    /// </summary>
    public static Html Convergence(IReadOnlyList<IterationPoint> iterations, Scale objective)
    {
        var plans = Series(iterations, point => point.Objective);
        var bounds = Series(iterations, point => point.Bound);
        var gaps = Series(iterations, point => GapRule.Minimising.Between(point.Objective, point.Bound));
        if (plans.Count + bounds.Count == 0)
        {
            return Html.Empty;
        }

        var lastSecond = Math.Max(0.01, iterations[^1].Seconds);
        var time = new Scale("Seconds of solving") { Minimum = 0, Maximum = 1.03 * lastSecond };
        var values = plans.Concat(bounds).Select(point => point.Y).ToList();
        var progress = new Chart("Best plan and proven bound", time, NearTheEnd(objective, values, iterations[^1]))
            .Steps("Best plan", plans, Palette.Blue)
            .Steps("Bound on every plan", bounds, Palette.Orange)
            .Dots(null, plans.TakeLast(1), Palette.Blue)
            .Dots(null, bounds.TakeLast(1), Palette.Orange);

        // Early gaps above 100% say nothing, and would flatten the rest.
        var widest = gaps.Where(point => point.Y <= 1).Concat(gaps.TakeLast(1)).Select(point => point.Y);
        var top = 1.08 * widest.Append(0.01).Max();
        var share = new Scale("Gap", Words.Percent) { Minimum = -0.02 * top, Maximum = top };
        var gap = new Chart("Gap between them", time, share)
            .Steps("Gap", gaps, Palette.Ink)
            .Dots(null, gaps.TakeLast(1), Palette.Ink);
        return Blocks.SideBySide([progress.ToHtml(half: true), gaps.Count == 0 ? Html.Empty : gap.ToHtml(half: true)]);
    }

    public static ReportTable<(int Index, IterationPoint Item)> Iterations(IReadOnlyList<IterationPoint> iterations) =>
        ReportTable
            .Of(iterations.Index())
            .Number("Iteration", row => row.Index + 1, "iteration")
            .Number("Seconds", row => row.Item.Seconds, "seconds")
            .Number("Objective", row => row.Item.Objective, "objective")
            .Number("Bound", row => row.Item.Bound, "bound")
            .Number("Gap", row => GapRule.Minimising.Between(row.Item.Objective, row.Item.Bound), "gap", Words.Percent);

    // A first plan or bound that is far off would flatten the rest, so it runs off the chart.
    private static Scale NearTheEnd(Scale scale, List<double> values, IterationPoint last)
    {
        double[] ends = [.. new[] { last.Objective, last.Bound }.OfType<double>().DefaultIfEmpty()];
        var reach = 2 * ends.Max(Math.Abs);
        var (lowest, highest) = (ends.Min() - reach, ends.Max() + reach);
        return scale with
        {
            Minimum =
                values.Min() >= 0 ? 0
                : reach > 0 && values.Min() < lowest ? lowest
                : null,
            Maximum = reach > 0 && values.Max() > highest ? highest : null,
        };
    }

    private static List<(double X, double Y)> Series(
        IEnumerable<IterationPoint> iterations,
        Func<IterationPoint, double?> valueOf
    ) =>
        [
            .. iterations
                .Where(point => valueOf(point) is not null)
                .Select(point => (point.Seconds, valueOf(point)!.Value)),
        ];
}
