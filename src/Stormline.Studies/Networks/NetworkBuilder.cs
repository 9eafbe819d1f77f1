using System.Numerics;
using Stormline.Grid;
using Stormline.Inputs;
using static Stormline.Studies.Networks.ElementEnd;

namespace Stormline.Studies.Networks;

/// <summary>Turns a feeder into a tree with ties, or names the loop that prevents it.</summary>
internal sealed class NetworkBuilder
{
    private readonly Feeder feeder;
    private readonly List<Node> nodes = [];
    private readonly List<Branch> branches = [];
    private readonly List<List<SeriesElement>> groupOfBranch = [];
    private readonly Dictionary<int, int> nodeOfBus = [];
    private readonly ILookup<int, double> capacitorKvar;

    // By node: whether its phases are numbered as on the primary. Behind a service transformer they are not.
    private readonly List<bool> primaryNumbering = [];

    private NetworkBuilder(Feeder feeder)
    {
        this.feeder = feeder;
        capacitorKvar = feeder.Capacitors.ToLookup(
            capacitor => feeder.Buses.IndexOf(capacitor.Bus),
            capacitor => capacitor.RatedKvar
        );
    }

    /// <param name="underground">The lines that have no poles, though the feeder has them overhead.</param>
    public static RadialNetwork Build(
        Feeder feeder,
        IReadOnlySet<int> underground,
        double spanFt,
        List<string> warnings
    )
    {
        var builder = Grown(feeder, warnings);
        if (builder.nodes.Count == 1 && feeder.Lines.Count > 0)
        {
            var suggestion = Spelling.Suggest(feeder.Source.Bus, feeder.Buses.Names.Except([feeder.Source.Bus]));
            throw new InputException(
                feeder.Source.Place,
                $"No line or transformer is joined to the source's bus '{feeder.Source.Bus}'. Give the circuit the "
                    + $"feeder's first bus as its bus1.{suggestion}"
            );
        }

        var branchOfLine = builder
            .branches.SelectMany((branch, index) => branch.Lines.Select(line => (line, index)))
            .ToDictionary(found => found.line, found => (int?)found.index);
        var lines = feeder.Lines.Select(
            (line, index) =>
            {
                // A length in other units must not gain a pole by rounding.
                var poles =
                    line.Kind == LineKind.Overhead && !underground.Contains(index)
                        ? (int)Math.Ceiling((line.LengthFt / spanFt) - 1e-6)
                        : 0;
                return new NetworkLine(line.Name, branchOfLine.GetValueOrDefault(index), poles, line.LengthFt)
                {
                    IsPrimary = line.Kind is LineKind.Overhead or LineKind.Cable,
                };
            }
        );
        return new RadialNetwork(
            builder.nodes,
            builder.branches,
            [.. lines],
            builder.Loads(warnings),
            feeder.Source.Pu
        );
    }

    // A tree has one path to each bus. Where phases meet by two, one path gives up its last branch, the other takes
    // on that branch's phases and lines, and the tree is grown again.
    private static NetworkBuilder Grown(Feeder feeder, List<string> warnings)
    {
        var elements = SeriesElement.All(feeder).FindAll(element => element.From.Bus != element.To.Bus);
        var (builder, moved) = (new NetworkBuilder(feeder), new List<SeriesElement>());
        while (builder.Grow(elements) is [var first, ..] meeting)
        {
            var phases = Union(meeting.Select(element => element.From));
            elements.RemoveAll(element => element.Group == first.Group);
            elements.AddRange(builder.StandIns(first.From.Bus, phases).Concat(builder.StandIns(first.To.Bus, phases)));
            var runsBackwards = builder.nodes[builder.nodeOfBus[first.To.Bus]].Phases.HasFlag(phases);
            moved.AddRange(meeting.Select(element => runsBackwards ? element.Leaving(first.To.Bus) : element));
            builder = new NetworkBuilder(feeder);
        }

        foreach (var element in moved)
        {
            builder.TakeOn(element);
        }

        NameList.Warn(
            warnings,
            "These bring further phases to a bus by a second path. The study takes each as running beside the first "
                + "path, so damage that a switch on the second path isolates cuts off nothing beyond the bus",
            moved.Select(element => element.Origin.Name)
        );
        builder.WarnOfSupply(warnings);
        return builder;
    }

    // Closed branches first, so that an open one is a tie unless it is the only way to some buses. Among the closed,
    // one on phases that its bus lacks comes last, so that it is reached from the side that feeds it.
    /// <returns>Null once the tree is whole, or else the elements at which phases meet by different paths.</returns>
    private List<SeriesElement>? Grow(List<SeriesElement> elements)
    {
        var groups = elements.GroupBy(element => element.Group).Select(group => group.ToList()).ToList();
        var groupsAt = groups
            .SelectMany(group => new[] { (group[0].From.Bus, group), (group[0].To.Bus, group) })
            .ToLookup(end => end.Bus, end => end.group);
        var seen = new HashSet<List<SeriesElement>>();
        Queue<List<SeriesElement>> closed = [],
            offPhase = [],
            open = [];
        var ties = new List<List<SeriesElement>>();

        Reach(feeder.Buses.IndexOf(feeder.Source.Bus), feeder.Source.Terminal.Phases, keepsNumbering: true);
        while (closed.TryDequeue(out var group) || offPhase.TryDequeue(out group) || open.TryDequeue(out group))
        {
            if (nodeOfBus.ContainsKey(group[0].To.Bus))
            {
                if (!group[0].IsOpen)
                {
                    return JoinsDifferentPhases(group) ? group : throw Loop(group[0]);
                }

                ties.Add(group);
                continue;
            }

            var from = nodeOfBus[group[0].From.Bus];
            var (leaving, arriving) = (
                Union(group.Select(element => element.From)),
                Union(group.Select(element => element.To))
            );
            var phases =
                primaryNumbering[from] && (leaving & nodes[from].Phases) is not Phases.None and var shared
                    ? shared
                    : nodes[from].Phases;
            branches.Add(Merge(group, from, nodes.Count, phases));
            groupOfBranch.Add(group);
            Reach(group[0].To.Bus, phases, primaryNumbering[from] && leaving == arriving);
        }

        branches.AddRange(ties.Select(Tie));
        return null;

        void Reach(int bus, Phases phases, bool keepsNumbering)
        {
            nodeOfBus[bus] = nodes.Count;
            nodes.Add(new Node(feeder.Buses[bus].Name, phases, capacitorKvar[bus].Sum()));
            primaryNumbering.Add(keepsNumbering);
            foreach (var next in groupsAt[bus].Where(seen.Add))
            {
                var leaving = next.ConvertAll(element => element.Leaving(bus));
                var isFed = (PrimaryPhases(leaving) & phases) != Phases.None;
                var queue =
                    next[0].IsOpen ? open
                    : isFed ? closed
                    : offPhase;
                queue.Enqueue(leaving);
            }
        }
    }

    private bool JoinsDifferentPhases(List<SeriesElement> group)
    {
        var (from, to) = (nodeOfBus[group[0].From.Bus], nodeOfBus[group[0].To.Bus]);
        return primaryNumbering[from]
            && primaryNumbering[to]
            && (PrimaryPhases(group) & nodes[from].Phases & nodes[to].Phases) == Phases.None;
    }

    /// <summary>What would bring these phases to a bus along the path that it has.</summary>
    private IEnumerable<SeriesElement> StandIns(int bus, Phases phases)
    {
        for (var node = nodeOfBus[bus]; node > 0 && !nodes[node].Phases.HasFlag(phases); node = branches[node - 1].From)
        {
            var group = groupOfBranch[node - 1];
            if ((phases & ~PrimaryPhases(group)) is not Phases.None and var missing)
            {
                yield return group[0].StandInOn(missing);
            }
        }
    }

    // Its line then fails together with the branch that feeds its bus.
    private void TakeOn(SeriesElement moved)
    {
        if (moved.Line is { } line)
        {
            var feeding = nodeOfBus[moved.To.Bus] - 1;
            branches[feeding] = branches[feeding] with { Lines = [.. branches[feeding].Lines, line] };
        }
    }

    private void WarnOfSupply(List<string> warnings)
    {
        // A tie's idle stub, between two open switches or on the way to another feeder, is not worth a warning.
        var leadsToLoad = new bool[nodes.Count];
        foreach (var bus in feeder.Loads.Select(load => load.Bus).Concat(feeder.Resources.Select(unit => unit.Bus)))
        {
            var node = nodeOfBus.GetValueOrDefault(feeder.Buses.IndexOf(bus));
            for (; node > 0 && !leadsToLoad[node]; node = branches[node - 1].From)
            {
                leadsToLoad[node] = true;
            }
        }

        NameList.Warn(
            warnings,
            "Nothing joins these buses to the source, so the study leaves them and their loads out",
            feeder.Buses.Where((_, bus) => !nodeOfBus.ContainsKey(bus)).Select(bus => bus.Name)
        );
        NameList.Warn(
            warnings,
            "These open lines are the only way to some buses, so the study takes them as closed",
            branches
                .Take(nodes.Count - 1)
                .Where(branch => branch.NormallyOpen && leadsToLoad[branch.To])
                .Select(branch => branch.Name)
        );
        NameList.Warn(
            warnings,
            "Only the first voltage source supplies the feeder in a storm. These are left out",
            feeder.Sources.Skip(1).Select(source => source.Name)
        );
    }

    private Branch Tie(List<SeriesElement> group)
    {
        var (from, to) = (nodeOfBus[group[0].From.Bus], nodeOfBus[group[0].To.Bus]);
        var tie = Merge(group, from, to, PrimaryPhases(group) & nodes[from].Phases & nodes[to].Phases);
        return tie.HasSwitch ? tie : tie with { SwitchAtFrom = true, SwitchAtTo = true };
    }

    private Phases PrimaryPhases(List<SeriesElement> group) =>
        primaryNumbering[nodeOfBus[group[0].From.Bus]] ? Union(group.Select(element => element.From)) : Phases.All;

    // Elements side by side, such as a bank of one-phase regulators, act as one.
    private static Branch Merge(List<SeriesElement> group, int from, int to, Phases phases)
    {
        var drop = group.Exists(element => element.DropPuPerKva == Complex.Zero)
            ? Complex.Zero
            : 1 / group.Aggregate(Complex.Zero, (sum, element) => sum + (1 / element.DropPuPerKva));

        // A balanced voltage is the mean of the phases, so a regulator on one of three gives a third of its boost.
        var byPhase = new[] { Phases.A, Phases.B, Phases.C }
            .Select(phase => group.FindAll(element => element.From.Phases.HasFlag(phase)))
            .Where(carriers => carriers.Count > 0)
            .DefaultIfEmpty(group)
            .ToList();
        return new Branch
        {
            Name = group[0].Origin.Name,
            From = from,
            To = to,
            Phases = phases,
            Lines = [.. group.Select(element => element.Line).OfType<int>()],
            SwitchAtFrom = group.TrueForAll(element => element.From.HasSwitch),
            SwitchAtTo = group.TrueForAll(element => element.To.HasSwitch),
            NormallyOpen = group[0].IsOpen,
            DropPuPerKw = drop.Real,
            DropPuPerKvar = drop.Imaginary,
            RatingKva = group.Sum(element => element.RatingKva),
            LeastBoostPu = byPhase.Average(carriers => carriers.Min(element => element.BoostPu.Least)),
            MostBoostPu = byPhase.Average(carriers => carriers.Max(element => element.BoostPu.Most)),
        };
    }

    private List<NetworkLoad> Loads(List<string> warnings)
    {
        NameList.Warn(
            warnings,
            "These loads have a negative kW, and count as 0",
            feeder.Loads.Where(load => load.Kw < 0).Select(load => load.Name)
        );
        return
        [
            .. feeder.Loads.Select(load =>
                nodeOfBus.TryGetValue(feeder.Buses.IndexOf(load.Bus), out var node) && load.Kw >= 0
                    ? new NetworkLoad(load.Name, node, load.Kw, load.Kvar) { Customers = NetworkLoad.CustomersOf(load) }
                    : new NetworkLoad(load.Name, 0, 0, 0)
            ),
        ];
    }

    private InputException Loop(SeriesElement closing)
    {
        var (one, other) = (new List<int> { nodeOfBus[closing.From.Bus] }, new List<int> { nodeOfBus[closing.To.Bus] });
        while (one[^1] != other[^1])
        {
            var deeper = one[^1] > other[^1] ? one : other;
            deeper.Add(branches[deeper[^1] - 1].From);
        }

        var buses = string.Join(", ", one.Concat(other.SkipLast(1).Reverse()).Select(node => nodes[node].Bus));
        return new InputException(
            closing.Origin.Place,
            $"'{closing.Origin.Name}' closes a loop through the buses {buses}. "
                + "This study needs a radial feeder: open one line of the loop."
        );
    }
}
