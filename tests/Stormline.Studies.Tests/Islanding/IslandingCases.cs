using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Islanding;
using Stormline.Studies.Requests;
using Stormline.Studies.Tests.Support;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Islanding;

/// <summary>Requests for the islanding tests.</summary>
internal static class IslandingCases
{
    public static IslandingRequest Paper => Parse(File.ReadAllText(TestPaths.Case("islanding/study.json")));

    public static IslandingRequest Parse(string json) =>
        RequestReader.Read<IslandingRequest>(RequestReader.Parse(InputFile.FromText("study.json", json)));

    public static IslandingStudy Load(IslandingRequest request, InputFiles? files = null) =>
        IslandingStudy.Load(
            (JsonObject)JsonNode.Parse(JsonSerializer.Serialize(request, StudyJson.Options))!,
            files ?? new UploadedFiles([])
        );

    public static IslandingResult Run(IslandingRequest request, InputFiles? files = null) =>
        (IslandingResult)StudyDriver.Run(Load(request, files)).Result;

    /// <summary>
    /// A forest with a source at each root, a few more switches anywhere, and now and then a looped start.
    /// </summary>
    public static IslandingRequest Random(int seed)
    {
        var random = new Random(seed);
        var (sources, steps) = (random.Next(1, 4), random.Next(1, 5));
        var buses = sources + random.Next(2, 6);
        var tree = Enumerable
            .Range(sources, buses - sources)
            .Select(bus => (From: random.Next(bus), To: bus, IsSwitch: random.Next(4) > 0))
            .ToList();
        var ties = Enumerable
            .Range(0, random.Next(1, 4))
            .Select(_ => (From: random.Next(buses), To: random.Next(buses), Closed: random.Next(6) == 0));
        var chances = Enumerable
            .Range(0, steps)
            .Select(step => step + 1 < steps && random.Next(4) == 0 ? 0 : random.NextDouble())
            .ToList();
        double[] Series(int most) => [.. Enumerable.Range(0, steps).Select(_ => (double)random.Next(most))];

        return new IslandingRequest
        {
            Kind = "islanding",
            DurationProbabilities = [.. chances.Select(chance => chance / chances.Sum())],
            WindReliability = 0.5 + (0.49 * random.NextDouble()),
            MaxOperationsPerStep = random.Next(1, 6),
            Battery = new() { Samples = 100 },
            Buses =
            [
                .. Enumerable
                    .Range(0, buses)
                    .Select(bus => new TypedBus
                    {
                        Name = Name(bus),
                        CriticalKw = random.Next(60),
                        CriticalWeight = random.Next(30, 100),
                        NoncriticalKw = random.Next(60),
                        NoncriticalWeight = random.Next(50),
                    }),
            ],
            Sources =
            [
                .. Enumerable
                    .Range(0, sources)
                    .Select(bus =>
                        random.Next(2) == 0
                            ? new SourceOptions { Bus = Name(bus), AvailableKw = Series(250) }
                            : new SourceOptions
                            {
                                Bus = Name(bus),
                                ForecastKw = Series(250),
                                ErrorStdKw = Series(60),
                            }
                    ),
            ],
            Lines =
            [
                .. tree.Where(link => !link.IsSwitch).Select(link => new TypedLine(Name(link.From), Name(link.To))),
            ],
            Switches =
            [
                .. tree.Where(link => link.IsSwitch)
                    .Select(link => (link.From, link.To, Closed: true))
                    .Concat(ties)
                    .Select(
                        (link, index) =>
                            new SwitchOptions
                            {
                                Name = $"s{index}",
                                From = Name(link.From),
                                To = Name(link.To),
                                Closed = link.Closed,
                                Cost = 300 * random.Next(5),
                            }
                    ),
            ],
        };
    }

    /// <summary>
    /// Sources in a row, with a chain of switched buses between each two: switches^chains configurations.
    /// </summary>
    public static IslandingRequest Chains(int chains, int switchesEach, int steps)
    {
        var random = new Random(1);
        return new IslandingRequest
        {
            Kind = "islanding",
            DurationProbabilities = [.. Enumerable.Repeat(1.0 / steps, steps)],
            Buses =
            [
                .. Enumerable
                    .Range(0, (chains * switchesEach) + 1)
                    .Select(bus => new TypedBus
                    {
                        Name = Name(bus),
                        CriticalKw = random.Next(10, 60),
                        CriticalWeight = random.Next(10, 100),
                    }),
            ],
            Sources =
            [
                .. Enumerable
                    .Range(0, chains + 1)
                    .Select(source => new SourceOptions
                    {
                        Bus = Name(source * switchesEach),
                        AvailableKw =
                        [
                            .. Enumerable.Range(0, steps).Select(_ => (double)random.Next(50 * switchesEach)),
                        ],
                    }),
            ],
            Switches =
            [
                .. Enumerable
                    .Range(0, chains * switchesEach)
                    .Select(bus => new SwitchOptions
                    {
                        From = Name(bus),
                        To = Name(bus + 1),
                        Closed = bus % switchesEach > 0,
                        Cost = random.Next(300),
                    }),
            ],
        };
    }

    private static string Name(int bus) => "b" + bus.ToString(CultureInfo.InvariantCulture);
}
