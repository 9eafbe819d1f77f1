using System.Diagnostics;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Search;

/// <summary>Simulated annealing over poles, switches and generators.</summary>
internal sealed class Annealing
{
    // The number of moves follows from the time allowed, not from the clock, so a seed gives one result.
    private const double EffortPerSecond = 1.2e8;
    private const double LeastEffortOfAMove = 600;
    private const int MostMovesPerChoice = 1_000;

    // Over a whole search, the logarithm of the toll can change by this much.
    private const double TollRate = 12;

    private readonly DesignSpace space;
    private readonly TrialPlan plan;
    private readonly Random random;
    private readonly int[] lines;
    private readonly HashSet<BranchEnd> switchSites;
    private readonly HashSet<int> generatorSites;

    public Annealing(DesignSpace space, TrialPlan plan, int seed)
    {
        (this.space, this.plan, random) = (space, plan, new Random(seed));
        lines = [.. Enumerable.Range(0, space.PoleTypes.Count).Where(line => space.PoleTypes[line].Length > 1)];
        (switchSites, generatorSites) = ([.. space.Switches], [.. space.GeneratorNodes]);
    }

    public Investment Run(double seconds, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var choices = lines.Length + switchSites.Count + generatorSites.Count;
        var moves = (int)
            Math.Min(
                (double)MostMovesPerChoice * choices,
                seconds * EffortPerSecond / (LeastEffortOfAMove + plan.Effort)
            );
        var (current, price) = (plan.Objective(), plan.Price);
        plan.Keep();
        var (best, bestCost) = (plan.Snapshot(), current);

        // At first a move that costs half as much as an average choice is often taken. At the end hardly any is.
        var hottest = 0.5 * current / Math.Max(choices, 100);

        // A wall at the budget would trap the search. It pays a toll on each dollar instead, which rises while the plan
        // is over the budget and falls while it is within.
        var budget = space.Request.Budget ?? double.PositiveInfinity;
        var toll = 0.5 * current / Math.Max(budget, 1);

        // The clock only guards against a bad estimate of the effort, and leaves room for a cold or busy worker.
        var longest = TimeSpan.FromSeconds(5 + (4 * seconds));
        for (var move = 0; move < moves && !cancellation.IsCancellationRequested && clock.Elapsed < longest; move++)
        {
            Move();
            toll *= Math.Exp((price > budget ? TollRate : -TollRate) / moves);
            var temperature = hottest * Math.Pow(0.02, (double)move / moves);
            var cost =
                plan.GeneratorCount <= space.Request.Generator.MaxCount ? plan.Objective() : double.PositiveInfinity;
            if (cost + (toll * (plan.Price - price)) > current - (temperature * Math.Log(1 - random.NextDouble())))
            {
                plan.Revert();
                continue;
            }

            plan.Keep();
            (current, price) = (cost, plan.Price);
            if (price <= budget && cost < bestCost - 1e-6)
            {
                (best, bestCost) = (plan.Snapshot(), cost);
            }
        }

        return best;
    }

    private void Move()
    {
        switch (random.Next(100))
        {
            case < 25:
                ChangePoles();
                break;
            case < 40:
                ChangeNeighbouringPoles();
                break;
            case < 60:
                ToggleSwitch();
                break;
            case < 75:
                ShiftSwitch();
                break;
            case < 85:
                TradeSwitchAndPoles();
                break;
            case < 97:
                ShiftGenerator();
                break;
            default:
                ToggleGenerator();
                break;
        }
    }

    private void ChangePoles()
    {
        if (lines.Length > 0)
        {
            ChangePoles(Pick(lines));
        }
    }

    private void ChangePoles(int line)
    {
        var types = space.PoleTypes[line];
        if (types.Length > 1)
        {
            plan.SetPoleType(
                line,
                types[(Array.IndexOf(types, plan.PoleTypeOf(line)) + random.Next(1, types.Length)) % types.Length]
            );
        }
    }

    // Two lines of one zone that fail together gain nothing unless both are hardened.
    private void ChangeNeighbouringPoles()
    {
        if (lines.Length > 0 && Pick(lines) is var line && space.Network.Lines[line].Branch is { } branch)
        {
            ChangePoles(line);
            ChangePolesOf(EndNear(branch).Branch);
        }
    }

    private void ChangePolesOf(int branch)
    {
        if (space.Network.Branches[branch].Lines is [var line, ..])
        {
            ChangePoles(line);
        }
    }

    private void ToggleSwitch()
    {
        if (switchSites.Count > 0)
        {
            plan.ToggleSwitch(Pick(space.Switches));
        }
    }

    private void ShiftSwitch()
    {
        if (BoughtSwitch() is { } end && EndNear(end.Branch) is var next && next != end && switchSites.Contains(next))
        {
            plan.ToggleSwitch(end);
            plan.ToggleSwitch(next);
        }
    }

    private void TradeSwitchAndPoles()
    {
        if (switchSites.Count > 0)
        {
            var end = Pick(space.Switches);
            plan.ToggleSwitch(end);
            ChangePolesOf(random.Next(2) == 0 ? end.Branch : EndNear(end.Branch).Branch);
        }
    }

    private void ShiftGenerator()
    {
        if (plan.GeneratorCount == 0)
        {
            ToggleGenerator();
            return;
        }

        var from = plan.GeneratorNode(random.Next(plan.GeneratorCount));
        var branches = space.Network.BranchesAt[from];
        var to =
            random.Next(3) == 0 || branches.Length == 0
                ? Pick(space.GeneratorNodes)
                : space.Network.NodeAt(EndNear(Pick(branches)));
        if (to != from && generatorSites.Contains(to))
        {
            plan.ToggleGenerator(from);
            plan.ToggleGenerator(to);
        }
    }

    private void ToggleGenerator()
    {
        if (generatorSites.Count > 0)
        {
            var sell = plan.GeneratorCount > 0 && random.Next(2) == 0;
            plan.ToggleGenerator(
                sell ? plan.GeneratorNode(random.Next(plan.GeneratorCount)) : Pick(space.GeneratorNodes)
            );
        }
    }

    private BranchEnd? BoughtSwitch()
    {
        for (var tries = 0; tries < 50 && switchSites.Count > 0; tries++)
        {
            if (Pick(space.Switches) is var end && plan.HasSwitch(end))
            {
                return end;
            }
        }

        return null;
    }

    // The end of a short random walk.
    private BranchEnd EndNear(int branch)
    {
        for (var steps = random.Next(1, 5); steps > 0; steps--)
        {
            branch = Pick(space.Network.BranchesAt[space.Network.NodeAt(new BranchEnd(branch, random.Next(2) == 0))]);
        }

        return new BranchEnd(branch, random.Next(2) == 0);
    }

    private T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
