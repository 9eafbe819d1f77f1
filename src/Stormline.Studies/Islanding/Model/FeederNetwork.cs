using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Islanding.Model;

/// <summary>An OpenDSS feeder whose substation is dead, with its own switches and the request's.</summary>
internal static class FeederNetwork
{
    /// <param name="hours">Of the longest outage.</param>
    public static Microgrid Read(
        IslandingRequest request,
        double hours,
        InputFiles files,
        InputErrors errors,
        List<string> warnings
    )
    {
        if (request.Buses.Count + request.Lines.Count > 0)
        {
            errors.Add("$.feeder", "Give either a feeder, or buses and lines, not both.");
        }

        var heldOpen = request.Switches.Where(given => given.Closed == false).Select(given => given.Line ?? "");
        var feeder =
            FeederFile.Read(request.Feeder!, request.Coordinates, files, errors, heldOpen)
            ?? throw errors.ToException();
        NameList.Warn(
            warnings,
            "These loads have a negative kW, and count as 0",
            feeder.Loads.Where(load => load.Kw < 0).Select(load => load.Name)
        );
        var priorities = LoadPriorities.Read(request.Loads.Priorities, [.. feeder.Loads.Names], files, errors);
        WeightedLoad Weighted(Load load, double priority) =>
            new(
                load.Name,
                feeder.Buses.IndexOf(load.Bus),
                load.Kw,
                priority,
                priority >= request.Loads.CriticalPriority
            );
        var loads = feeder.Loads.Zip(priorities, Weighted).Where(load => load.Kw > 0).ToList();
        var loadsAt = loads.ToLookup(load => load.Bus);
        var links = Links(feeder, SettingsByLine(request, feeder, errors), request.SwitchCost);
        var grid = new Microgrid(
            [
                .. feeder.Buses.Select(
                    (bus, index) =>
                        new BusOutline(
                            bus.Name,
                            bus.Position?.X,
                            bus.Position?.Y,
                            loadsAt[index].Sum(load => load.Kw),
                            loadsAt[index].Select(load => load.Weight).DefaultIfEmpty().Max()
                        )
                ),
            ],
            NormalPhases(feeder),
            [.. links.Where(link => link is not GridSwitch)],
            [.. links.OfType<GridSwitch>()],
            loads,
            feeder.IsGeographic()
        );
        var island = FeederIsland.Of(grid, feeder, request, hours, errors, warnings);
        warnings.AddRange(feeder.Warnings);
        return island;
    }

    private static Dictionary<string, SwitchOptions> SettingsByLine(
        IslandingRequest request,
        Feeder feeder,
        InputErrors errors
    )
    {
        var lines = new NameIndex("line", [.. feeder.Lines.Names]);
        var settings = new Dictionary<string, SwitchOptions>();
        foreach (var (index, given) in request.Switches.Index())
        {
            var place = $"$.switches[{index}]";
            if (given is not { Line: { } name, From: null, To: null })
            {
                errors.Add(place, "On a feeder a switch names its line, and has no from or to.");
            }
            else if (lines.Find(name, $"{place}.line", errors) is { } found && feeder.Lines[found] is var line)
            {
                string[] ends = [line.From.Bus, line.To.Bus];
                if (given.At is { } at && !ends.Contains(at, StringComparer.OrdinalIgnoreCase))
                {
                    errors.Add($"{place}.at", $"The line '{line.Name}' ends at '{line.From.Bus}' and '{line.To.Bus}'.");
                }

                if (!settings.TryAdd(line.Name, given) && settings[line.Name] with { At = given.At } != given)
                {
                    errors.Add(place, $"The line '{line.Name}' already has a switch with other settings.");
                }
            }
        }

        return settings;
    }

    private static List<Link> Links(Feeder feeder, Dictionary<string, SwitchOptions> settings, double switchCost)
    {
        Link Fixed(Element element, string from, string to) =>
            new(element.Name, feeder.Buses.IndexOf(from), feeder.Buses.IndexOf(to), element.Place);

        Link Of(IReadOnlyList<Line> gang)
        {
            var link = Fixed(gang[0], gang[0].From.Bus, gang[0].To.Bus);
            var given = gang.Select(line => settings.GetValueOrDefault(line.Name))
                .FirstOrDefault(found => found is not null);
            return given is null && !gang.All(line => line.CanSwitch)
                ? link
                : new GridSwitch(
                    given?.Name ?? link.Name,
                    link.From,
                    link.To,
                    link.Place,
                    given?.Closed ?? !gang.All(line => line.IsOpen),
                    given?.Cost ?? switchCost,
                    given?.Locked ?? false,
                    PhasesOf(gang)
                );
        }

        // Lines side by side on different phases are switched together, under the first one's name.
        var gangs = feeder
            .Lines.Where(line => line.From.Bus != line.To.Bus)
            .GroupBy(line => Pair(line.From.Bus, line.To.Bus))
            .SelectMany(beside => beside.Chunk(ShareNoPhase(beside) ? beside.Count() : 1));
        var couplings = Couplings(feeder).Select(coupling => Fixed(coupling.Element, coupling.From, coupling.To));
        return [.. gangs.Select(Of), .. couplings];
    }

    // A bus needs the phases that reach it from the substation, which may be fewer than its elements name.
    private static Phases[] NormalPhases(Feeder feeder)
    {
        var carried = feeder
            .Lines.Where(line => !line.IsOpen)
            .Select(line => (From: line.From.Bus, To: line.To.Bus, line.Phases))
            .Concat(Couplings(feeder).Select(each => (each.From, each.To, Phases: Passed(each.Element))))
            .SelectMany(link => new[] { link, (From: link.To, To: link.From, link.Phases) })
            .ToLookup(
                link => feeder.Buses.IndexOf(link.From),
                link => (Bus: feeder.Buses.IndexOf(link.To), link.Phases)
            );
        var phases = new Phases[feeder.Buses.Count];
        var waiting = new Queue<(int Bus, Phases Phases)>([(feeder.Buses.IndexOf(feeder.Source.Bus), Phases.All)]);
        while (waiting.TryDequeue(out var next))
        {
            if ((next.Phases & feeder.Buses[next.Bus].Phases & ~phases[next.Bus]) is var added and not Phases.None)
            {
                phases[next.Bus] |= added;
                carried[next.Bus].ToList().ForEach(link => waiting.Enqueue((link.Bus, link.Phases & added)));
            }
        }

        return phases;

        // A service transformer numbers its conductors anew, so they say nothing of the phases that feed it.
        static Phases Passed(Element element) =>
            element is Transformer { Windings: [var primary, var secondary, ..] }
            && primary.Connection.Terminal.Phases != secondary.Connection.Terminal.Phases
                ? Phases.None
                : Phases.All;
    }

    private static IEnumerable<(Element Element, string From, string To)> Couplings(Feeder feeder) =>
        feeder
            .Transformers.SelectMany(bank =>
                bank.Windings.Skip(1)
                    .Select(winding => (Element: (Element)bank, From: bank.Windings[0].Bus, To: winding.Bus))
            )
            .Concat(
                feeder.Reactors.Select(reactor =>
                    (Element: (Element)reactor, From: reactor.From.Bus, To: reactor.To.Bus)
                )
            )
            .Where(coupling => coupling.From != coupling.To)
            .DistinctBy(coupling => Pair(coupling.From, coupling.To));

    private static bool ShareNoPhase(IEnumerable<Line> lines) =>
        lines.Sum(line => (int)line.Phases) == (int)PhasesOf(lines);

    private static Phases PhasesOf(IEnumerable<Line> lines) =>
        lines.Aggregate(Phases.None, (phases, line) => phases | line.Phases);

    private static (string, string) Pair(string one, string other) =>
        string.CompareOrdinal(one, other) < 0 ? (one, other) : (other, one);
}
