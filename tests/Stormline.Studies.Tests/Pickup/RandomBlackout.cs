using System.Text.Json;
using static System.FormattableString;

namespace Stormline.Studies.Tests.Pickup;

/// <summary>Two or three microgrids of two buses each, with loads that are each a large part of a step.</summary>
internal static class RandomBlackout
{
    private const string Supply = "New Circuit.random basekv=4.16 bus1=grid\nNew Line.cb bus1=grid bus2=b0 switch=y";

    /// <summary>For <see cref="ToyBlackout.Run"/>.</summary>
    public static (string Overrides, string Feeder) Of(int seed)
    {
        var random = new Random(seed);
        var microgrids = Enumerable.Range(0, random.Next(2, 4)).ToList();
        var buses = 2 * microgrids.Count;
        var loadsKw = Enumerable.Range(0, random.Next(5, 9)).Select(_ => random.Next(20, 100)).ToList();
        var lines = Enumerable
            .Range(1, buses - 1)
            .Select(bus => (From: bus % 2 == 1 ? bus - 1 : random.Next(bus), To: bus))
            .Select(line => Invariant($"New Line.l{line.To} bus1=b{line.From} bus2=b{line.To} length=0.2 units=kft"));
        var loads = loadsKw.Select(
            (kw, load) => Invariant($"New Load.d{load} bus1=b{load % buses} kv=4.16 kw={kw} kvar={kw / 3}")
        );
        var feeder = string.Join(
            '\n',
            [Supply, .. lines, .. loads, "Set VoltageBases=[4.16]", "CalcV"]
        );

        // The generators may be too small for the whole load, and a microgrid may have none.
        var generatorsKw = loadsKw.Sum() * (0.7 + (1.5 * random.NextDouble()));
        var supplied = microgrids.FindAll(microgrid => microgrid == 0 || random.Next(4) > 0);
        var request = new
        {
            seed,
            loads = new { },
            frequencyResponse = random.Next(100, 180) / generatorsKw,
            microgrids = microgrids.Select(each => new { name = Invariant($"m{each}"), root = Bus(2 * each) }),
            generators = supplied.Select(each => new
            {
                name = Invariant($"g{each}"),
                bus = Bus((2 * each) + 1),
                kw = generatorsKw / supplied.Count,
            }),
            wind = new[]
            {
                new
                {
                    name = "w",
                    bus = Bus(random.Next(buses)),
                    kw = 30,
                    forecastKw = Enumerable.Range(12, 3),
                },
            },
        };
        return (JsonSerializer.Serialize(request), feeder);
    }

    private static string Bus(int number) => Invariant($"b{number}");
}
