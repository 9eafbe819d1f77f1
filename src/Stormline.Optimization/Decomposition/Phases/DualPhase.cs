using Stormline.Optimization.Decomposition.Work;
using Stormline.Optimization.Linear;

namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>
/// Dual decomposition, after Carøe and Schultz. Each bundle chooses its own first stage at its own prices, a bundle
/// method raises the sum of their minima, and branch and bound closes what is left.
/// </summary>
internal sealed record DualPhase : Phase
{
    private const int MostIdleRounds = 12;
    private const int MostCandidates = 3;
    private const int SearchEvery = 5;

    // A node is split once this many rounds have closed too little of its gap.
    private const int PatienceRounds = 5;
    private const double LeastProgress = 0.1;

    public required TreeNode Node { get; init; }

    public required SearchTree Tree { get; init; }

    /// <summary>The multipliers that are being tried, and the most that they could give.</summary>
    public required Multipliers Trial { get; init; }

    public double? Promise { get; init; }

    /// <summary>The best sum in this node after each of its rounds.</summary>
    public IReadOnlyList<double?> Sums { get; init; } = [];

    public IReadOnlyList<Column> Columns { get; init; } = [];

    /// <summary>Grows when subproblems run out of time and the bound suffers for it.</summary>
    public double Patience { get; init; } = 1;

    public int Rounds { get; init; }

    public static Phase Start(Agenda agenda, Multipliers multipliers) =>
        new DualPhase
        {
            Node = new TreeNode([], agenda.Bound, multipliers, Radius: 0),
            Tree = new SearchTree([], null, Visited: 1),
            Trial = multipliers,
        }.Ask(agenda);

    public override Phase? Advance(Agenda agenda, Answer answer)
    {
        if (answer.Solved.Exists(solved => solved.Status == SolveStatus.Infeasible))
        {
            return NextNode(agenda);
        }

        var next = Learn(agenda, answer.Solved);
        if (next.Sums[^1] is null && answer.Solved.Exists(solved => solved.Status == SolveStatus.Unbounded))
        {
            return next.GiveUp(agenda);
        }

        var gap = agenda.GapAbove(next.Node.Bound);
        if (agenda.Best is not null && gap <= agenda.AllowedGap)
        {
            return (next with { Tree = Tree.Close(next.Node.Bound) }).NextNode(agenda);
        }

        var inBox = next.Columns.Where(column => Node.Contains(column.Plan)).ToList();
        var step =
            inBox.DistinctBy(column => column.Bundle).Count() == Trial.Bundles.Length
                ? MultiplierMaster.Solve(agenda, next.Node.Centre, inBox, next.Node.Radius)
                : null;
        var timedOut = answer.Solved.Exists(solved => solved.Status == SolveStatus.Stopped);
        if (step is null)
        {
            return timedOut && Patience < 1000
                ? (next with { Patience = 2 * Patience }).Ask(agenda)
                : next.GiveUp(agenda);
        }

        var mix = step.Columns.Where(column => column.Share > 0).ToList();
        next = next with
        {
            Columns = Kept(next.Columns.Except(inBox), step.Columns),
            Trial = step.Multipliers,
            Promise = step.Promise,
        };
        Suggest(agenda, mix, answer.Solved);
        if (agenda.Refine(answer.Solved, gap))
        {
            return (next with { Sums = [next.Sums[^1]] }).Ask(agenda);
        }

        return next.HasStalled(step.Promise, gap) ? next.Split(agenda, mix, gap, timedOut) : next.Ask(agenda);
    }

    private DualPhase? Split(Agenda agenda, List<Column> mix, double gap, bool timedOut)
    {
        var next = timedOut ? this with { Patience = 2 * Patience } : this;
        if (Node.Branch(agenda, mix) is [_, ..] children)
        {
            return (next with { Tree = Tree with { Open = [.. Tree.Open, .. children] } }).NextNode(agenda);
        }

        // The bundles agree, so only better weights or longer solves can lift the bound.
        return Sums.Count < 8 * PatienceRounds || timedOut
            ? (next with { Node = Node with { Radius = Math.Max(2 * Node.Radius, gap) } }).Ask(agenda)
            : (next with { Tree = Tree.Close(Node.Bound) }).NextNode(agenda);
    }

    // Moves the trust region to the trial if that was better, and sizes it by how well the promise was kept.
    private DualPhase Learn(Agenda agenda, List<Solved> solutions)
    {
        var sum = Trial.BoundFrom(agenda, solutions);
        var before = Sums.Count == 0 ? null : Sums[^1];
        var kept = (sum - before) / Math.Max((Promise - before) ?? 1, 1e-12);
        var chosen = solutions
            .Where(solved => solved.Costs is not null)
            .Select(solved => new Column(solved.Bundle, solved.Plan!, solved.Costs!))
            .ToList();
        var node = Node with
        {
            Bound = new[] { Node.Bound, sum }.Max(),
            Centre = sum > (before ?? double.NegativeInfinity) ? Trial : Node.Centre,
            Radius =
                Sums.Count == 0 && chosen.Count > 0
                    ? MultiplierMaster.FirstRadius(
                        chosen.ConvertAll(column => column.Plan),
                        Math.Min(agenda.GapAbove(sum), agenda.Scale) + agenda.AllowedGap
                    )
                    : Node.Radius
                        * (
                            sum is null ? 0.3
                            : kept > 0.5 ? 2
                            : kept < 0 ? 0.7
                            : 1
                        ),
        };

        // The best plan caps every bundle's term, and so keeps the promises in bounds.
        var best = agenda.Best is { } plan
            ? Trial.Bundles.Select(
                (bundle, index) => new Column(index, plan.Plan, [.. bundle.Select(s => plan.ScenarioCosts[s])])
            )
            : [];
        var columns = Columns
            .Concat(chosen)
            .Concat(best)
            .OrderBy(column => column.Costs.Sum())
            .DistinctBy(column => (column.Bundle, Agenda.Fingerprint(column.Plan)));
        return this with
        {
            Node = node,
            Sums = [.. Sums, new[] { before, sum }.Max()],
            Columns = [.. columns],
            Rounds = Rounds + 1,
        };
    }

    // Those outside the box may serve other nodes, so they age only half as fast.
    private List<Column> Kept(IEnumerable<Column> outside, IEnumerable<Column> inside) =>
        [
            .. outside
                .Select(column => column with { Idle = column.Idle + (Rounds % 2) })
                .Concat(inside)
                .Where(column => column.Idle <= MostIdleRounds),
        ];

    private bool HasStalled(double promise, double gap) =>
        promise - Sums[^1] <= 0.01 * gap
        || (Sums.Count > PatienceRounds && !(Sums[^1] - Sums[^(PatienceRounds + 1)] > LeastProgress * gap));

    private void Suggest(Agenda agenda, List<Column> mix, List<Solved> solutions)
    {
        var mean = Vectors.Mean(mix.ConvertAll(column => column.Plan), mix.ConvertAll(column => column.Share));
        if (!agenda.Problem.HasLocalSearch || Rounds % SearchEvery == 0)
        {
            agenda.Explore(mean);
        }

        foreach (var plan in solutions.Select(solved => solved.Plan).OfType<double[]>().OrderBy(mean.DistanceTo))
        {
            agenda.Score(agenda.Candidates.Count < MostCandidates ? plan : null);
        }
    }

    // The subproblems are unbounded or unsolvable at these prices. One piece needs no prices.
    private Phase? GiveUp(Agenda agenda) =>
        Tree.Visited == 1
            ? WholePhase.Start(agenda, agenda.Best?.Plan, fallback: null)
            : (this with { Tree = Tree.Close(Node.Bound) }).NextNode(agenda);

    // Best bound first. A node that cannot hold a better plan is closed unseen.
    private DualPhase? NextNode(Agenda agenda)
    {
        var settled = Tree.Open.Where(node => agenda.Best?.Objective - node.Bound <= agenda.AllowedGap).ToList();
        var tree = settled.Aggregate(Tree, (sofar, node) => sofar.Close(node.Bound));
        var open = Tree.Open.Except(settled).OrderBy(node => node.Bound).ToList();
        if (open.Count > 0)
        {
            var next = new SearchTree(open[1..], tree.ClosedBound, Tree.Visited + 1);
            return (this with { Node = open[0], Tree = next, Trial = open[0].Centre, Promise = null, Sums = [] }).Ask(
                agenda
            );
        }

        agenda.Impossible = tree.ClosedBound is null && agenda.Best is null ? Agenda.NoFeasiblePlan : null;
        agenda.Prove(new[] { tree.ClosedBound, agenda.Best?.Objective }.Min());
        return null;
    }

    private DualPhase Ask(Agenda agenda)
    {
        agenda.Stage = Tree.Visited == 1 ? "dual decomposition" : $"dual decomposition, node {Tree.Visited}";
        agenda.BoundElsewhere = Tree.Bound();
        agenda.Prove(Node.Bound is null ? null : new[] { Node.Bound, Tree.Bound() }.Min());
        var errands = Trial.Errands(agenda, agenda.GapAbove(Node.Bound), Patience);
        agenda.Errands.AddRange(
            errands.Select(errand => errand with { Box = Node.Box, Hint = WarmStart(agenda, errand) })
        );
        return this;
    }

    // The plan, of those that the bundle has chosen before, which is best at its new prices.
    private double[]? WarmStart(Agenda agenda, BundleErrand errand) =>
        Columns
            .Where(column =>
                column.Bundle == errand.Bundle && Node.Contains(column.Plan) && !agenda.IsExcluded(column.Plan)
            )
            .MinBy(column => column.Plan.Dot(errand.Prices) + column.Costs.Dot(errand.Weights))
            ?.Plan;
}
