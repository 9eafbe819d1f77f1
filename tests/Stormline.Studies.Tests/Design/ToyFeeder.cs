using System.Globalization;
using System.Text;
using System.Text.Json;
using Stormline.Inputs;

namespace Stormline.Studies.Tests.Design;

/// <summary>Bus <c>b0</c> is the substation. A line of one phase is on phase 1.</summary>
internal sealed record ToyLine(int From, int To, int Poles, int Phases, double Ohms, double Amps, bool IsTie);

internal sealed record ToyLoad(int Bus, double Kw, double Priority);

/// <param name="Type">0 for the existing class 4, 1 for class 2 and 2 for class 4 with guys.</param>
internal sealed record ToyFailure(int Line, int Type, int FailedH, int RepairH, int PolesDown);

internal sealed record ToyStorm(double Probability, IReadOnlyList<ToyFailure> Failures);

/// <summary>A small random design study, written as the files that a user would bring.</summary>
internal sealed class ToyFeeder
{
    public const double Kv = 4.16;
    public const int StormEndH = 4;
    public const double GeneratorKw = 250;
    public static readonly string[] TypeNames = ["class4", "class2", "class4-guyed"];
    private static readonly double[] Probabilities = [0.5, 0.3, 0.2];

    /// <param name="tight">Weak lines, whole loads and no generators, so that voltage and ratings decide.</param>
    public ToyFeeder(int seed, bool tight = false)
    {
        var random = new Random(seed);
        var phases = new List<int> { 3 };
        for (var bus = 1; bus < 7; bus++)
        {
            var parent = bus == 1 ? 0 : random.Next(Math.Max(0, bus - 3), bus);
            phases.Add(phases[parent] == 1 || (bus > 2 && random.Next(4) == 0) ? 1 : 3);
            Lines.Add(
                new ToyLine(
                    parent,
                    bus,
                    random.Next(1, 9),
                    phases[bus],
                    tight ? 0.1 + (0.2 * random.NextDouble()) : 0.01,
                    2000,
                    false
                )
            );
            Loads.Add(
                new ToyLoad(
                    bus,
                    random.Next(4) == 0 && !tight ? 0 : 10 * random.Next(2, 20),
                    random.Next(1, 6) - (random.Next(6) == 0 ? 0.5 : 0)
                )
            );
        }

        while (Lines.Count < (seed % 2 == 0 ? 7 : 8))
        {
            var (from, to) = (random.Next(tight ? 2 : 0, 7), random.Next(7));
            if (
                from != to
                && !Lines.Exists(line => (line.From, line.To) == (from, to) || (line.From, line.To) == (to, from))
            )
            {
                var tiePhases = random.Next(3) == 0 ? 1 : Math.Min(phases[from], phases[to]);
                Lines.Add(
                    new ToyLine(
                        from,
                        to,
                        0,
                        tiePhases,
                        tight ? 8 * random.NextDouble() : 0.01,
                        tight ? random.Next(10, 50) : 2000,
                        true
                    )
                );
            }
        }

        BusPhases = phases;
        Tight = tight;
        Alpha = seed % 3 == 0 ? 0.6 : 0;
        StormsPerYear = 0.1 * random.Next(1, 6);
        Budget = seed % 4 == 1 ? 10_000 * random.Next(2, 12) : null;

        // In a tight case the lines that fail can be switched out, and a tie can then carry what lay below them.
        List<int> exposed = tight
            ? [.. new[] { Lines[6].From, Lines[6].To }.Where(bus => bus > 0).Select(bus => bus - 1)]
            : [.. Enumerable.Range(0, 6)];
        Storms = [.. Probabilities.Select(probability => new ToyStorm(probability, [.. Failures(random, exposed)]))];
        Hardenable = [.. Shuffled(random, Enumerable.Range(0, 6)).Take(3)];
        SwitchSites =
        [
            .. Shuffled(random, exposed.SelectMany(line => new[] { (line, Lines[line].From), (line, Lines[line].To) }))
                .Take(5),
        ];
        GeneratorBuses = tight
            ? []
            : [.. Shuffled(random, Enumerable.Range(1, 6).Where(bus => phases[bus] == 3)).Take(2)];
    }

    public List<ToyLine> Lines { get; } = [];

    public List<ToyLoad> Loads { get; } = [];

    public IReadOnlyList<int> BusPhases { get; }

    public IReadOnlyList<ToyStorm> Storms { get; }

    public IReadOnlyList<int> Hardenable { get; }

    public IReadOnlyList<(int Line, int Bus)> SwitchSites { get; }

    public IReadOnlyList<int> GeneratorBuses { get; }

    public bool Tight { get; }

    public double Alpha { get; }

    public double StormsPerYear { get; }

    public double? Budget { get; }

    public UploadedFiles Files(string method) =>
        new([
            InputFile.FromText(
                "study.json",
                JsonSerializer.Serialize(
                    new
                    {
                        kind = "design",
                        feeder = "feeder.dss",
                        loads = new { priorities = "priorities.csv" },
                        scenarios = new { file = "damage.csv" },
                        stormsPerYear = StormsPerYear,
                        budget = Budget,
                        shedding = Tight ? "whole" : "partial",
                        risk = new { alpha = Alpha },
                        generator = new { kw = GeneratorKw },
                        costs = new { generatorPerKw = 200 },
                        candidates = new
                        {
                            poleTypes = TypeNames,
                            lines = Hardenable.Select(line => $"L{line}"),
                            switches = SwitchSites.Select(site => new { line = $"L{site.Line}", at = $"b{site.Bus}" }),
                            generatorBuses = GeneratorBuses.Select(bus => $"b{bus}"),
                        },
                        solve = new
                        {
                            method,
                            gap = 1e-6,
                            timeLimitSeconds = 300,
                        },
                    }
                )
            ),
            InputFile.FromText("feeder.dss", Dss()),
            InputFile.FromText(
                "priorities.csv",
                CsvText.Write(
                    ["load", "priority"],
                    Loads.Select(load => new object[] { $"d{load.Bus}", load.Priority })
                )
            ),
            InputFile.FromText(
                "damage.csv",
                CsvText.Write(
                    [
                        "scenario",
                        "probability",
                        "line",
                        "pole_type",
                        "failed_h",
                        "storm_end_h",
                        "repair_h",
                        "poles_down",
                    ],
                    Storms.SelectMany(
                        (storm, number) =>
                            storm.Failures.Select(failure =>
                                new object[]
                                {
                                    number,
                                    storm.Probability,
                                    $"l{failure.Line}",
                                    TypeNames[failure.Type],
                                    failure.FailedH,
                                    StormEndH,
                                    failure.RepairH,
                                    failure.PolesDown,
                                }
                            )
                    )
                )
            ),
        ]);

    private static List<T> Shuffled<T>(Random random, IEnumerable<T> items) => [.. items.OrderBy(_ => random.Next())];

    // A stronger type may fail where a weaker one stands, as it can in a user's own file.
    private static IEnumerable<ToyFailure> Failures(Random random, List<int> exposed) =>
        from line in Shuffled(random, exposed).Take(random.Next(1, 1 + (exposed.Count / 2) + (exposed.Count % 2)))
        from type in Enumerable.Range(0, 3)
        where type == 0 || random.Next(5) < 2
        select new ToyFailure(line, type, 2 * random.Next(2), 2 * random.Next(1, 4), random.Next(1, 3));

    private string Dss()
    {
        var text = new StringBuilder().AppendLine(
            CultureInfo.InvariantCulture,
            $"New Circuit.toy basekv={Kv} pu=1 bus1=b0"
        );
        foreach (var (index, line) in Lines.Index())
        {
            var (nodes, kft) = (line.Phases == 1 ? ".1" : "", line.IsTie ? 1 : line.Poles * 0.15);
            text.Append(
                    CultureInfo.InvariantCulture,
                    $"New Line.l{index} phases={line.Phases} bus1=b{line.From}{nodes} bus2=b{line.To}{nodes} "
                )
                .Append(line.IsTie ? "switch=yes " : "")
                .Append(
                    CultureInfo.InvariantCulture,
                    $"r1={line.Ohms / kft} r0={line.Ohms / kft} x1=0 x0=0 length={kft} units=kft normamps={line.Amps}\n"
                )
                .Append(line.IsTie ? $"Open Line.l{index} term=2\n" : "");
        }

        foreach (var load in Loads)
        {
            var wiring =
                BusPhases[load.Bus] == 1 ? $"bus1=b{load.Bus}.1 phases=1 kv=2.4" : $"bus1=b{load.Bus} phases=3 kv=4.16";
            text.AppendLine(CultureInfo.InvariantCulture, $"New Load.d{load.Bus} {wiring} kw={load.Kw} kvar=0");
        }

        return text.ToString();
    }
}
