using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Networks;

/// <summary>Opens the loops that a feeder's file leaves closed, each where least current flows.</summary>
internal static class Loops
{
    // Radial test systems with all their ties closed have a loop for every 6.5 buses or more.
    private const int MostLoopsOfAnyFeeder = 5;
    private const int LeastBusesForALoop = 6;

    // Of lines in a row that carry the same current, the one with a switch is opened.
    private const double SwitchPreference = 0.99;

    /// <param name="heldOpen">Lines that the study opens itself, which close no loop.</param>
    /// <exception cref="InputException">The network is meshed by design.</exception>
    public static Feeder Open(Feeder feeder, IEnumerable<string> heldOpen)
    {
        var held = heldOpen.Select(feeder.Lines.IndexOf).ToHashSet();
        var groups = SeriesElement
            .All(feeder)
            .Where(element => !element.IsOpen && element.From.Bus != element.To.Bus)
            .Where(element => element.Line is not { } line || !held.Contains(line))
            .GroupBy(element => element.Group)
            .Select(group => group.Select(element => element.Leaving(group.First().From.Bus)).ToList())
            .ToList();
        var loops = Closing(feeder, groups, _ => 0);
        if (IsMeshed(feeder, groups, loops.Count))
        {
            throw new InputException(
                loops[0][0].Origin.Place,
                $"'{loops[0][0].Origin.Name}' closes a loop, one of {loops.Count} among {feeder.Buses.Count} buses, so "
                    + "the network is meshed by design. Studies need a radial feeder: open one line of each loop."
            );
        }

        return loops.Count == 0 ? feeder : OpenAtLeastCurrent(feeder, groups);
    }

    private static bool IsMeshed(Feeder feeder, List<List<SeriesElement>> groups, int loops)
    {
        if (loops <= MostLoopsOfAnyFeeder)
        {
            return false;
        }

        // In a secondary network, most transformers feed a low-voltage grid side by side.
        var primary = groups.FindAll(group => !feeder.Buses[group[0].From.Bus].IsLowVoltage || !IsLines(group));
        var secondaryLoops = loops - Closing(feeder, primary, _ => 0).Count;
        var transformers = feeder.Transformers.Count;
        return loops * LeastBusesForALoop > feeder.Buses.Count
            || (transformers > MostLoopsOfAnyFeeder && 2 * secondaryLoops > transformers);
    }

    private static Feeder OpenAtLeastCurrent(Feeder feeder, List<List<SeriesElement>> groups)
    {
        var flow = PowerFlow.Solve(feeder with { ControlsAct = false });
        var amps = flow.Loadings.Where(_ => flow.Converged).ToDictionary(each => each.Line, each => each.Amps);

        // A loop may pass through a transformer, so currents are compared at one voltage.
        double Weight(Line line) =>
            amps.GetValueOrDefault(line.Name)
            * feeder.Buses[line.From.Bus].BaseKv
            * (line.CanSwitch ? SwitchPreference : 1);

        string Where(Line line) =>
            flow.Converged
                ? FormattableString.Invariant($"where least current flows ({amps.GetValueOrDefault(line.Name):0.#} A)")
                : "as the power flow that would show the best place does not converge";

        var opened = Closing(feeder, groups, group => group.Sum(element => Weight((Line)element.Origin)))
            .Where(IsLines)
            .SelectMany(group => group.Select(element => (Line)element.Origin))
            .ToList();
        var names = opened.Select(line => line.Name).ToHashSet();
        var lines = feeder.Lines.Select(line =>
            names.Contains(line.Name)
                ? line with
                {
                    OpenEnds = line.DeviceEnds == LineEnds.From ? LineEnds.From : LineEnds.To,
                }
                : line
        );
        return feeder.WithWarnings(
            opened,
            line =>
                $"Line.{line.Name} closes a loop. Studies open it here, {Where(line)}, and take it as a tie. "
                + "To choose another place, Open that line."
        ) with
        {
            Lines = new(lines),
        };
    }

    // Kruskal's spanning tree, conductor by conductor, so that phases which meet by different paths are no loop.
    // Transformers are kept first, then the lines with most phases, since fewer could not take over their load.
    private static List<List<SeriesElement>> Closing(
        Feeder feeder,
        List<List<SeriesElement>> groups,
        Func<List<SeriesElement>, double> weight
    )
    {
        var joined = new DisjointSets(3 * feeder.Buses.Count);
        var source = 3 * feeder.Buses.IndexOf(feeder.Source.Bus);
        joined.Join(source, source + 1);
        joined.Join(source, source + 2);
        var closing = new List<List<SeriesElement>>();
        var ranked = groups
            .Select(group => (Group: group, Conductors: Conductors(group)))
            .OrderBy(each => IsLines(each.Group))
            .ThenByDescending(each => each.Conductors.Count)
            .ThenByDescending(each => IsLines(each.Group) ? weight(each.Group) : 0);
        foreach (var (group, conductors) in ranked.Where(each => each.Conductors.Count > 0))
        {
            var partsBefore = joined.Count;
            conductors.ForEach(conductor => joined.Join(conductor.From, conductor.To));
            if (joined.Count == partsBefore)
            {
                closing.Add(group);
            }
        }

        return closing;
    }

    private static bool IsLines(List<SeriesElement> group) => group.TrueForAll(element => element.Line is not null);

    private static List<(int From, int To)> Conductors(List<SeriesElement> group)
    {
        IEnumerable<int> At(Func<SeriesElement, ElementEnd> end) =>
            ElementEnd.Union(group.Select(end)).Indexes().Select(phase => (3 * end(group[0]).Bus) + phase);

        return [.. At(element => element.From).Zip(At(element => element.To))];
    }
}
