using Stormline.Grid;

namespace Stormline.Studies.Networks;

/// <summary>
/// Gives each feeder's head the breaker that files often leave out. Without it, a fault on one feeder would black out
/// the others of its substation.
/// </summary>
internal sealed class FeederBreakers
{
    // A meter this near the substation is at a feeder's head, even where another stands above it.
    private const double SubstationReachFt = 1000;

    private readonly Feeder feeder;
    private readonly List<Step> steps = [];
    private readonly double[] kwBelow;

    private FeederBreakers(Feeder feeder)
    {
        this.feeder = feeder;
        Walk();
        kwBelow = new double[feeder.Buses.Count];
        foreach (var load in feeder.Loads)
        {
            kwBelow[feeder.Buses.IndexOf(load.Bus)] += Math.Max(0, load.Kw);
        }

        foreach (var step in Enumerable.Reverse(steps))
        {
            kwBelow[step.From] += kwBelow[step.To];
        }
    }

    public static Feeder Assume(Feeder feeder)
    {
        var search = new FeederBreakers(feeder);
        var heads = search.steps.Where(search.LacksBreaker).ToList();
        var ends = heads
            .SelectMany(head => head.Lines, (head, line) => (line.Name, End: search.EndAt(line, head.From)))
            .ToDictionary();
        var lines = feeder.Lines.Select(line =>
            ends.TryGetValue(line.Name, out var end)
                ? line with
                {
                    Devices = [.. line.Devices, new(DeviceKind.Relay, end) { Name = line.Name, Place = line.Place }],
                }
                : line
        );
        return feeder
            .WithWarnings(
                heads.Where(head => head.IsMetered).Select(head => head.Lines[0]),
                line =>
                    $"Line.{line.Name} is a metered feeder head with no switch, so a breaker is assumed there. "
                    + "If it has none, Disable its EnergyMeter."
            )
            .WithWarnings(
                heads.Where(head => !head.IsMetered).Select(head => head.Lines[0]),
                line =>
                    $"Line.{line.Name} leaves a substation bus that serves other load, and has no switch, so a breaker "
                    + "is assumed at this feeder head."
            )
            .WithWarnings(
                search.steps.Where(search.ExposesLoadAtSource).Select(step => step.Lines[0]),
                line =>
                    $"Line.{line.Name} has no breaker, so a fault on it also blacks out all else on the source's bus. "
                    + "If it is a feeder's head, put a Relay or an EnergyMeter on it."
            ) with
        {
            Lines = new(lines),
        };
    }

    private void Walk()
    {
        var elementsAt = SeriesElement
            .All(feeder)
            .Where(element => !element.IsOpen)
            .SelectMany(element => new[] { element, element.Leaving(element.To.Bus) })
            .ToLookup(element => element.From.Bus);
        var metered = feeder.Metered.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var source = feeder.Buses.IndexOf(feeder.Source.Bus);
        var reached = new HashSet<int> { source };
        Leave(source, above: null);
        for (var next = 0; next < steps.Count; next++)
        {
            Leave(steps[next].To, steps[next]);
        }

        void Leave(int bus, Step? above) =>
            steps.AddRange(
                from element in elementsAt[bus]
                group element by element.To.Bus into beside
                where reached.Add(beside.Key)
                let isMetered = beside.Any(each => metered.Contains($"{each.Origin.GetType().Name}.{each.Origin.Name}"))
                select new Step([.. beside], above, isMetered, feeder)
            );
    }

    private bool LacksBreaker(Step step)
    {
        var isMeteredHead =
            step.IsMetered && (step.Above?.HasLineMeter != true || step.Above.PrimaryFt <= SubstationReachFt);

        // Below a breaker, lines that part are one feeder's. Only load on the bus itself shows that it is a main one.
        var leavesSubstation =
            step is { IsPrimary: true, Above: { PrimaryFt: 0, HasSubstation: true, HasLineMeter: false } }
            && (!step.Above.HasLowSideSwitch || feeder.Loads.Any(load => load.Bus == feeder.Buses[step.From].Name));
        if (
            !(isMeteredHead || leavesSubstation)
            || step is { Lines: [] or [{ Kind: LineKind.Secondary }, ..] } or { HasSwitchAtFrom: true }
        )
        {
            return false;
        }

        // A switch further up will do if it serves nothing else.
        for (var below = step; ; below = below.Above)
        {
            if (HasOtherLoad(below.From, step))
            {
                return true;
            }

            if (below.Above is null or { HasSwitch: true } or { IsMetered: true, Lines.Count: > 0 })
            {
                return below.Above is null && isMeteredHead;
            }
        }
    }

    // With no meter or transformer, nothing shows that the source's bus is a substation's.
    private bool ExposesLoadAtSource(Step step) =>
        step is { Above: null, IsPrimary: true, IsMetered: false, HasSwitchAtFrom: false }
        && HasOtherLoad(step.From, step);

    private bool HasOtherLoad(int bus, Step beside) => kwBelow[bus] > kwBelow[beside.To] * (1 + 1e-9);

    private LineEnds EndAt(Line line, int bus) =>
        feeder.Buses.IndexOf(line.From.Bus) == bus ? LineEnds.From : LineEnds.To;

    /// <summary>What leads from a bus to the next one away from the source, and what lies on the way so far.</summary>
    private sealed class Step
    {
        public Step(List<SeriesElement> beside, Step? above, bool isMetered, Feeder feeder)
        {
            (From, To, Above, IsMetered) = (beside[0].From.Bus, beside[0].To.Bus, above, isMetered);
            Lines = [.. beside.Select(element => element.Origin).OfType<Line>()];
            HasSwitchAtFrom = beside.TrueForAll(element => element.From.HasSwitch);
            HasSwitch = HasSwitchAtFrom || beside.TrueForAll(element => element.To.HasSwitch);
            var (from, to) = (feeder.Buses[From], feeder.Buses[To]);
            IsPrimary = !from.IsTransmission && Lines.Exists(line => line.Kind is LineKind.Overhead or LineKind.Cable);
            var stepsDown = !to.IsLowVoltage && to.BaseKv < from.BaseKv;
            HasSubstation = above?.HasSubstation == true || (Lines.Count == 0 && (stepsDown || isMetered));
            HasLowSideSwitch = !stepsDown && (above?.HasLowSideSwitch == true || HasSwitch);
            HasLineMeter = above?.HasLineMeter == true || (isMetered && Lines.Count > 0 && !from.IsTransmission);
            PrimaryFt = (above?.PrimaryFt ?? 0) + (IsPrimary ? Lines[0].LengthFt : 0);
        }

        public int From { get; }

        public int To { get; }

        public Step? Above { get; }

        public List<Line> Lines { get; }

        public bool IsMetered { get; }

        public bool IsPrimary { get; }

        public bool HasSwitchAtFrom { get; }

        public bool HasSwitch { get; }

        public bool HasSubstation { get; }

        public bool HasLowSideSwitch { get; }

        public bool HasLineMeter { get; }

        public double PrimaryFt { get; }
    }
}
