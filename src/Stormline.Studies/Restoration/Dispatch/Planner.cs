using Stormline.Optimization.Linear;
using Stormline.Optimization.Progress;

namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>The steps of a plan that are to be carried out.</summary>
/// <param name="TimedOut">Whether the time ended before the plan reached its gap.</param>
/// <param name="Failed">Whether the solver gave no plan, with time still left.</param>
internal sealed record Schedule(IReadOnlyList<Setpoints> Steps, bool TimedOut, bool Failed);

/// <summary>
/// Pursues an operator's aims in turn, each without giving up any of those before it: the critical loads, step by step;
/// the loads within their least time on; the most resilience from the others; and that as soon as can be.
/// </summary>
internal sealed class Planner
{
    // Breaking ties is not worth a long search.
    private const int MostNodesForTies = 20;

    // Of the greatest, so that a load which is owed power counts even if it is worth nothing.
    private const double LeastClaim = 1e-6;

    private readonly Situation now;
    private readonly DispatchModel model;
    private readonly int firmSteps;
    private readonly double gap;
    private readonly Deadline deadline;
    private readonly List<Cell> cells;

    private Planner(Situation now, int firmSteps, double gap, Deadline deadline)
    {
        (this.now, this.firmSteps, this.gap, this.deadline) = (now, firmSteps, gap, deadline);
        model = new DispatchModel(now);
        model.AddOperatingRules(firmSteps);
        cells =
        [
            .. from load in now.Island.Loads.Zip(model.Served)
            from served in load.Second.Index()
            where !served.Item.IsConstant
            select new Cell(load.First, served.Index, load.First.Worth[now.Step + served.Index], served.Item),
        ];
    }

    /// <param name="firmSteps">How many steps are carried out without planning again.</param>
    /// <param name="seconds">When they are over, the rule of thumb stands in unless the solver has done better.</param>
    public static Schedule Plan(
        Situation now,
        int firmSteps,
        double gap,
        double seconds,
        CancellationToken cancellation
    )
    {
        using var deadline = new Deadline(seconds, cancellation);
        var planner = deadline.HasPassed ? null : new Planner(now, firmSteps, gap, deadline);
        var solution = planner?.Solve();
        cancellation.ThrowIfCancellationRequested();

        var solved = solution?.Values is { } values ? planner!.model.LeastWasteful(values, cancellation) : null;
        var status = solution?.Status ?? SolveStatus.Stopped;
        var steps =
            solved is null ? RuleOfThumb.Steps(now)
            : status == SolveStatus.Optimal ? solved
            : new[] { solved, [.. RuleOfThumb.Steps(now)] }.MaxBy(plan => Merit(now, plan))!;
        var timedOut = status == SolveStatus.Stopped;
        return new Schedule([.. steps.Take(firmSteps)], timedOut, Failed: solved is null && !timedOut);
    }

    /// <summary>On the resilience of every plan with this outlook, whatever rules it keeps or breaks.</summary>
    /// <returns>Null when the solve proved none.</returns>
    public static double? Bound(Situation now, double gap, double seconds, CancellationToken cancellation)
    {
        // A load is delivered even if it lacks the tolerance.
        double[] powerKw = [.. now.Outlook.PowerKw.Select(kw => kw + Ramping.Tolerance)];
        var energyKwh = now.Outlook.EnergyKwh + (Ramping.Tolerance * now.StepsLeft * now.Timeline.StepHours);
        var model = new DispatchModel(now with { Outlook = new(powerKw, energyKwh) });
        var worth = Expression.Sum(
            now.Island.Loads.Select((load, index) => Expression.Dot(load.Worth[now.Step..], model.Served[index]))
        );
        var solution = model.Maximise(worth, new SolveLimits(seconds, gap), [], null, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return solution.Bound;
    }

    private static (double CriticalNow, double InAll) Merit(Situation now, Setpoints[] plan)
    {
        IEnumerable<WholeLoad> Served(int ahead) => now.Island.Loads.Where((_, index) => plan[ahead].Served[index]);
        return (
            Served(0).Where(load => load.IsCritical).Sum(load => load.Worth[now.Step]),
            plan.Select((_, ahead) => Served(ahead).Sum(load => load.Worth[now.Step + ahead])).Sum()
        );
    }

    private Solution Solve()
    {
        var (due, others) = (cells.FindAll(cell => cell.IsDue), cells.FindAll(cell => !cell.Load.IsCritical));
        var worth = Expression.Sum(others.Select(cell => cell.Worth * cell.Served));

        // Mostly all that is owed can be given.
        var given = due.ConvertAll(cell => (cell.Served, 1.0));
        var best = Maximise(worth, gap, given, null);
        if (best.Status == SolveStatus.Infeasible)
        {
            (given, best) = ([], Ration(due));
            best = best.Status == SolveStatus.Optimal ? Maximise(worth, gap, given, best) : best with { Values = null };
        }

        if (best.Status != SolveStatus.Optimal || now.StepsLeft == 1 || others.Count == 0)
        {
            return best;
        }

        model.Keep(worth, best);
        var early = Expression.Sum(others.Select(cell => cell.Worth * Earliness(cell) * cell.Served));
        var sooner = Maximise(early, gap, given, best, MostNodesForTies);
        return sooner.Values is not null && sooner[early] > best[early] ? best with { Values = sooner.Values } : best;
    }

    // Holds the model to the most that the loads which are owed power can have.
    private Solution Ration(List<Cell> due)
    {
        var leastClaim = LeastClaim * due.Select(cell => cell.Worth).Append(LeastClaim).Max();
        var owed = due.Select(cell => cell.Load).ToHashSet(ReferenceEqualityComparer.Instance);
        var off = cells.Where(cell => !owed.Contains(cell.Load)).Select(cell => (cell.Served, 0.0)).ToList();
        var best = new Solution(SolveStatus.Failed, null, null, null);
        foreach (
            var rank in due.GroupBy(cell => cell.Load.IsCritical ? Math.Min(cell.Ahead, firmSteps) : int.MaxValue)
                .OrderBy(rank => rank.Key)
        )
        {
            var aim = Expression.Sum(
                rank.Select(cell => Math.Max(cell.Worth, leastClaim) * Earliness(cell) * cell.Served)
            );
            if (best.Values is null || rank.Any(cell => best[cell.Served] < 0.5))
            {
                best = Maximise(aim, rank.Key < firmSteps ? 0 : gap, off, best);
            }

            if (best.Status != SolveStatus.Optimal)
            {
                break;
            }

            model.Keep(aim, best);
        }

        return best;
    }

    private int Earliness(Cell cell) => now.StepsLeft - cell.Ahead;

    private Solution Maximise(
        Expression aim,
        double relativeGap,
        List<(Expression, double)> given,
        Solution? start,
        int? mostNodes = null
    ) =>
        model.Maximise(
            aim,
            new SolveLimits(deadline.SecondsLeft, relativeGap) { MostNodes = mostNodes },
            given,
            start?.Values,
            deadline.Token
        );

    /// <summary>One load in one of the steps to come.</summary>
    private sealed record Cell(WholeLoad Load, int Ahead, double Worth, Expression Served)
    {
        public bool IsDue => Load.IsDue(Ahead);
    }
}
