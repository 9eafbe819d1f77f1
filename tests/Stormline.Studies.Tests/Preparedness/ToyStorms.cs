using System.Text.Json;
using Stormline.Inputs;

namespace Stormline.Studies.Tests.Preparedness;

/// <summary>
/// A random case that is small enough to enumerate: every plan, every order of repairs and every state of the
/// switches in every hour. Fuel is plentiful, so that the hours are tied together only by switch operations.
/// </summary>
internal sealed class ToyStorms
{
    private const int Buses = 6;
    private const int Hours = 8;
    private const int StormEnd = 2;
    private const int MostCrews = 2;
    private const double GeneratorKw = 200;
    private const double GeneratorCost = 400;
    private const double CrewCost = 2500;
    private const double OperationCost = 60;

    // Line n - 1 runs to bus n from an earlier bus, and the last line is an open tie.
    private readonly List<(int From, int To)> lines;
    private readonly List<(int Line, int At)> switches;
    private readonly (double Kw, int Priority)[] loads;
    private readonly int[] sites;
    private readonly List<(double Probability, (int Line, int Failed, int Work)[] Faults)> storms;
    private readonly int supplyFrom;

    public ToyStorms(int seed)
    {
        var random = new Random(seed);
        lines = [.. Enumerable.Range(1, Buses - 1).Select(bus => (random.Next(Math.Max(0, bus - 3), bus), bus))];
        var ends = lines.SelectMany((line, index) => new[] { (index, line.From), (index, line.To) });
        switches = [.. ends.OrderBy(_ => random.Next()).Take(4).ToList(), (Buses - 1, Buses - 1)];
        lines.Add((lines[^1].From == 1 ? 2 : 1, Buses - 1));
        loads =
        [
            .. Enumerable.Range(0, Buses).Select(bus => (bus == 0 ? 0 : 10.0 * random.Next(4, 25), random.Next(1, 4))),
        ];
        sites = [.. Enumerable.Range(1, Buses - 1).OrderBy(_ => random.Next()).Take(2)];
        double[] probabilities = [0.5, 0.3, 0.2];
        storms =
        [
            .. probabilities.Select(
                (probability, storm) =>
                    (
                        probability,
                        Enumerable
                            .Range(0, Buses - 1)
                            .OrderBy(_ => random.Next())
                            .Take(storm + 1)
                            .Select(line => (line, random.Next(StormEnd), random.Next(1, 5)))
                            .ToArray()
                    )
            ),
        ];
        supplyFrom = random.Next(2) * 3;
    }

    public InputFiles Files(double alpha, string method) =>
        PreparednessRuns.Files(
            (
                "feeder.dss",
                string.Join(
                    '\n',
                    [
                        "New Circuit.toy basekv=12.47 bus1=b0",
                        .. lines
                            .SkipLast(1)
                            .Select(
                                (line, index) =>
                                    $"New Line.l{index} bus1=b{line.From} bus2=b{line.To} length=0.3 units=kft"
                            ),
                        $"New Line.l{Buses - 1} bus1=b{lines[^1].From} bus2=b{lines[^1].To} switch=yes",
                        $"Open Line.l{Buses - 1} term=2",
                        .. loads
                            .Index()
                            .Skip(1)
                            .Select(load =>
                                $"New Load.d{load.Index} bus1=b{load.Index} kv=12.47 kw={load.Item.Kw} kvar=5"
                            ),
                    ]
                )
            ),
            (
                "priorities.csv",
                CsvText.Write(
                    ["load", "priority"],
                    loads.Index().Skip(1).Select(load => new object[] { $"d{load.Index}", load.Item.Priority })
                )
            ),
            (
                "damage.csv",
                CsvText.Write(
                    ["scenario", "probability", "line", "failed_h", "storm_end_h", "repair_h", "poles_down"],
                    storms.SelectMany(
                        (storm, name) =>
                            storm.Faults.Select(fault =>
                                new object[]
                                {
                                    name,
                                    storm.Probability,
                                    $"l{fault.Line}",
                                    fault.Failed,
                                    StormEnd,
                                    fault.Work,
                                    1,
                                }
                            )
                    )
                )
            ),
            (
                "study.json",
                JsonSerializer.Serialize(
                    new
                    {
                        kind = "preparedness",
                        feeder = "feeder.dss",
                        loads = new { priorities = "priorities.csv" },
                        switches = switches.SkipLast(1).Select(end => new { line = $"l{end.Line}", at = $"b{end.At}" }),
                        scenarios = new { file = "damage.csv" },
                        substationOutage = new { hours = supplyFrom },
                        stepHours = 1,
                        horizonHours = Hours,
                        risk = new { alpha },
                        mobile = new
                        {
                            sites = sites.Select(bus => $"b{bus}"),
                            generators = new[]
                            {
                                new
                                {
                                    name = "meg",
                                    kw = GeneratorKw,
                                    cost = GeneratorCost,
                                },
                            },
                        },
                        crews = new { own = 1, available = MostCrews },
                        costs = new
                        {
                            crew = CrewCost,
                            fuelDeliveredPerLitre = 0,
                            switchOperation = OperationCost,
                        },
                        solve = new { method, gap = 1e-6 },
                    }
                )
            )
        );

    public double Optimum(double alpha) =>
        (
            from site in sites.Append(-1)
            from crews in Enumerable.Range(1, MostCrews)
            let losses = storms
                .Select(storm => Orders([.. storm.Faults]).Min(order => Loss(order, crews, site)))
                .ToList()
            let cvar = losses.Min(threshold =>
                threshold
                + (
                    losses.Zip(storms, (loss, storm) => storm.Probability * Math.Max(0, loss - threshold)).Sum()
                    / (1 - alpha)
                )
            )
            select (site < 0 ? 0 : GeneratorCost) + (CrewCost * (crews - 1)) + cvar
        ).Min();

    private static IEnumerable<List<T>> Orders<T>(List<T> items) =>
        items.Count == 0
            ?
            [
                [],
            ]
            : items.SelectMany(
                (first, index) =>
                    Orders([.. items.Where((_, other) => other != index)]).Select(rest => rest.Prepend(first).ToList())
            );

    // A bit of a state is set where the switch is open.
    private double Loss(List<(int Line, int Failed, int Work)> order, int crews, int site)
    {
        var freeAt = Enumerable.Repeat(StormEnd, crews).ToArray();
        var backAt = order.Select(fault => freeAt[Array.IndexOf(freeAt, freeAt.Min())] += fault.Work).ToList();
        var states = Enumerable.Range(0, 1 << switches.Count).ToList();
        var least = states.ConvertAll(state => state == 1 << (switches.Count - 1) ? 0 : double.PositiveInfinity);
        for (var hour = 0; hour < Hours; hour++)
        {
            var down = order
                .Where((fault, index) => fault.Failed <= hour && hour < backAt[index])
                .Select(fault => fault.Line)
                .ToList();
            least = states.ConvertAll(state =>
                (225 * down.Count)
                + HourCost(state, down, site, hour >= supplyFrom)
                + states.Min(before => least[before] + (OperationCost * int.PopCount(before ^ state)))
            );
        }

        return least.Min();
    }

    private double HourCost(int state, List<int> down, int site, bool hasSupply)
    {
        var joined = lines
            .SelectMany((line, index) => new[] { (Line: index, At: line.From), (Line: index, At: line.To) })
            .Where(end => !switches.Contains(end) || ((state >> switches.IndexOf(end)) & 1) == 0)
            .ToList();
        var fed = hasSupply ? Island(0, joined, down) : null;

        // The substation feeds its own zone when that is whole, so there a loop or a fault beyond it must be switched
        // off.
        var ownZone = Island(0, [.. joined.Except(switches)], down);
        if (hasSupply && fed is null && ownZone is not null)
        {
            return double.PositiveInfinity;
        }

        var shed = Enumerable.Range(0, Buses).Except(fed ?? []).Sum(bus => 14 * loads[bus].Kw * loads[bus].Priority);
        var (saved, leftKw) = (-0.08145 * GeneratorKw, GeneratorKw);
        var reached = site < 0 || fed?.Contains(site) == true ? [] : Island(site, joined, down) ?? [site];
        foreach (var (kw, priority) in reached.Select(bus => loads[bus]).OrderByDescending(load => load.Priority))
        {
            saved += Math.Min(kw, leftKw) * ((14 * priority) - 0.246);
            leftKw -= Math.Min(kw, leftKw);
        }

        return shed - Math.Max(0, saved);
    }

    // Null if it holds a fault or a loop.
    private static HashSet<int>? Island(int bus, List<(int Line, int At)> joined, List<int> down)
    {
        var (buses, inside) = (new HashSet<int> { bus }, new HashSet<int>());
        for (var pass = 0; pass < Buses; pass++)
        {
            inside.UnionWith(joined.Where(end => buses.Contains(end.At)).Select(end => end.Line));
            buses.UnionWith(joined.Where(end => inside.Contains(end.Line)).Select(end => end.At));
        }

        return inside.Overlaps(down) || joined.Count(end => inside.Contains(end.Line)) >= buses.Count + inside.Count
            ? null
            : buses;
    }
}
