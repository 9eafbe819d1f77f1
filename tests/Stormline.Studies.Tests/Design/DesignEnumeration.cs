using Stormline.Studies.Design;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Tests.Design;

/// <summary>
/// The rules of a design, by brute force and with none of the product's code: every plan, in every step every
/// setting of its switches, and with whole loads every set of loads.
/// </summary>
internal sealed class DesignEnumeration(ToyFeeder toy)
{
    private const int Buses = 7;
    private readonly Dictionary<(int Switches, int Generators, int Damaged), double> hourlyCosts = [];

    public double Optimum() =>
        (
            from poles in Enumerable.Range(0, 27)
            from switches in Enumerable.Range(0, 1 << toy.SwitchSites.Count)
            from generators in Enumerable.Range(0, 1 << toy.GeneratorBuses.Count)
            select Objective(TypesOf(poles), switches, generators)
        ).Min();

    public double Objective(DesignPlan plan) =>
        Objective(
            [
                .. toy.Lines.Select(
                    (_, line) =>
                        Math.Max(
                            0,
                            Array.IndexOf(
                                ToyFeeder.TypeNames,
                                plan.Hardening.FirstOrDefault(item => item.Line == $"l{line}")?.PoleType
                            )
                        )
                ),
            ],
            Mask(
                toy.SwitchSites.Select(site => plan.Switches.Contains(new NewSwitch($"l{site.Line}", $"b{site.Bus}")))
            ),
            Mask(toy.GeneratorBuses.Select(bus => plan.Generators.Contains(new GeneratorBus($"b{bus}"))))
        );

    private static int Mask(IEnumerable<bool> flags) => flags.Select((flag, bit) => flag ? 1 << bit : 0).Sum();

    private static bool Has(int mask, int bit) => ((mask >> bit) & 1) == 1;

    private int[] TypesOf(int code)
    {
        var types = new int[toy.Lines.Count];
        foreach (var line in toy.Hardenable)
        {
            (code, types[line]) = Math.DivRem(code, 3);
        }

        return types;
    }

    private double Objective(int[] types, int switches, int generators)
    {
        var price =
            toy.Lines.Select(
                    (line, index) =>
                        line.Poles
                        * (
                            types[index] switch
                            {
                                0 => 0,
                                1 => 6000.0,
                                _ => 4000,
                            }
                        )
                )
                .Sum()
            + (15_000 * int.PopCount(switches))
            + (200 * ToyFeeder.GeneratorKw * int.PopCount(generators));
        var costs = toy
            .Storms.Select(storm =>
            {
                var failures = storm.Failures.Where(failure => failure.Type == types[failure.Line]).ToList();
                return (4000.0 * failures.Sum(failure => failure.PolesDown))
                    + Enumerable
                        .Range(0, 12)
                        .Sum(hour =>
                            HourlyCost(
                                switches,
                                generators,
                                failures
                                    .Where(failure =>
                                        hour >= failure.FailedH && hour < ToyFeeder.StormEndH + failure.RepairH
                                    )
                                    .Sum(failure => 1 << failure.Line)
                            )
                        );
            })
            .ToList();

        // Rockafellar and Uryasev: the best threshold is one of the costs.
        var cvar = costs.Min(threshold =>
            threshold
            + (
                toy.Storms.Zip(costs, (storm, cost) => storm.Probability * Math.Max(0, cost - threshold)).Sum()
                / (1 - toy.Alpha)
            )
        );
        return price > toy.Budget ? double.PositiveInfinity : (price / 30) + (toy.StormsPerYear * cvar);
    }

    private double HourlyCost(int switches, int generators, int damaged)
    {
        if (!hourlyCosts.TryGetValue((switches, generators, damaged), out var cost))
        {
            var ends = toy
                .SwitchSites.Where((_, bit) => Has(switches, bit))
                .Concat(toy.Lines.Index().Where(line => line.Item.IsTie).Select(tie => (tie.Index, tie.Item.To)))
                .ToList();
            cost =
                damaged == 0
                    ? 0
                    : Enumerable
                        .Range(0, 1 << ends.Count)
                        .Min(open => CostWith([.. ends.Where((_, bit) => Has(open, bit))], generators, damaged));
            hourlyCosts[(switches, generators, damaged)] = cost;
        }

        return cost;
    }

    // Each joined group of buses is dark, or is run from the substation or from one of its generators.
    private double CostWith(HashSet<(int Line, int Bus)> open, int generators, int damaged)
    {
        var closed = Enumerable
            .Range(0, toy.Lines.Count)
            .Where(line => !open.Contains((line, toy.Lines[line].From)) && !open.Contains((line, toy.Lines[line].To)))
            .ToList();
        var sources = toy.GeneratorBuses.Where((_, bit) => Has(generators, bit)).ToList();
        var (cost, done) = (toy.Loads.Sum(load => 14 * load.Priority * load.Kw), new HashSet<int>());
        foreach (var root in sources.Prepend(0).Where(root => !done.Contains(root)))
        {
            var tree = Tree(root, closed);
            var group = tree.Select(step => step.Bus).ToHashSet();
            done.UnionWith(group);
            var faulted = toy
                .Lines.Index()
                .Any(line =>
                    Has(damaged, line.Index)
                    && new[] { line.Item.From, line.Item.To }.Any(bus =>
                        group.Contains(bus) && !open.Contains((line.Index, bus))
                    )
                );
            var radial = closed.Count(line => group.Contains(toy.Lines[line].From)) == group.Count - 1;
            if (!faulted && radial && tree.Skip(1).All(step => toy.Lines[step.Line].Phases >= toy.BusPhases[step.Bus]))
            {
                var loads = toy
                    .Loads.Where(load => group.Contains(load.Bus))
                    .OrderByDescending(load => load.Priority)
                    .ToList();
                cost -=
                    root == 0
                        ? SavedBySubstation(tree, loads)
                        : SavedByGenerators(loads, sources.Count(group.Contains));
            }
        }

        return cost;
    }

    private List<(int Bus, int Line, int Parent)> Tree(int root, List<int> closed)
    {
        var tree = new List<(int Bus, int Line, int Parent)> { (root, -1, -1) };
        for (var next = 0; next < tree.Count; next++)
        {
            var bus = tree[next].Bus;
            foreach (var line in closed.Where(line => toy.Lines[line].From == bus || toy.Lines[line].To == bus))
            {
                var other = toy.Lines[line].From + toy.Lines[line].To - bus;
                if (!tree.Exists(step => step.Bus == other))
                {
                    tree.Add((other, line, bus));
                }
            }
        }

        return tree;
    }

    private static double SavedByGenerators(List<ToyLoad> loads, int count)
    {
        var (leftKw, saved) = (count * ToyFeeder.GeneratorKw, 0.0);
        foreach (var load in loads)
        {
            var kw = Math.Min(leftKw, load.Kw);
            (leftKw, saved) = (leftKw - kw, saved + (kw * Math.Max(0, (14 * load.Priority) - 8)));
        }

        return saved;
    }

    private double SavedBySubstation(List<(int Bus, int Line, int Parent)> tree, List<ToyLoad> loads)
    {
        if (!toy.Tight)
        {
            return loads.Sum(load => 14 * load.Priority * load.Kw);
        }

        var normal = Flow(Tree(0, [.. Enumerable.Range(0, Buses - 1)]), toy.Loads).Pu;
        return Enumerable
            .Range(0, 1 << loads.Count)
            .Select(mask => loads.Where((_, bit) => Has(mask, bit)).ToList())
            .Where(served =>
                Flow(tree, served) is var (kw, pu)
                && tree.Skip(1)
                    .All(step =>
                        pu[step.Bus] >= Math.Min(0.95, normal[step.Bus]) - 1e-9
                        && kw[step.Bus]
                            <= toy.Lines[step.Line].Amps * toy.Lines[step.Line].Phases * ToyFeeder.Kv / Math.Sqrt(3)
                    )
            )
            .Max(served => served.Sum(load => 14 * load.Priority * load.Kw));
    }

    private (double[] Kw, double[] Pu) Flow(List<(int Bus, int Line, int Parent)> tree, List<ToyLoad> served)
    {
        var (kw, pu) = (new double[Buses], new double[Buses]);
        served.ForEach(load => kw[load.Bus] += load.Kw);
        foreach (var step in tree.Skip(1).Reverse())
        {
            kw[step.Parent] += kw[step.Bus];
        }

        pu[0] = 1;
        foreach (var (bus, line, parent) in tree.Skip(1))
        {
            pu[bus] =
                pu[parent]
                - (toy.Lines[line].Ohms * kw[bus] * 3 / toy.Lines[line].Phases / (1000 * ToyFeeder.Kv * ToyFeeder.Kv));
        }

        return (kw, pu);
    }
}
