using System.Text.Json;
using Stormline.Inputs;
using static System.FormattableString;

namespace Stormline.Studies.Tests.Preparedness;

/// <summary>
/// A random case that is too large for a model of its steps. Its thin, long lines sag far below their limits
/// undamaged, its laterals are on single phases, and its ties are weak.
/// </summary>
internal static class RandomFeeder
{
    private const int Buses = 120;
    private const int Trunk = 40;

    public static InputFiles Files(int seed)
    {
        var random = new Random(seed);
        var phaseOf = new int[Buses];
        List<string> feeder = ["New Circuit.random basekv=12.47 bus1=b0"];
        var switches = new List<object>();
        for (var bus = 1; bus < Buses; bus++)
        {
            var from = bus < Trunk ? random.Next(Math.Max(0, bus - 4), bus) : random.Next(1, bus);
            phaseOf[bus] = bus < Trunk ? 0 : phaseOf[from] > 0 ? phaseOf[from] : random.Next(1, 4);
            var (phases, node, kv) = bus < Trunk ? (3, "", 12.47) : (1, $".{phaseOf[bus]}", 7.2);
            feeder.Add(
                $"New Line.l{bus} phases={phases} bus1=b{from}{node} bus2=b{bus}{node} length=3 units=kft "
                    + "r1=0.1 x1=0.1 r0=0.3 x0=0.4"
            );
            feeder.Add(
                Invariant($"New Load.d{bus} phases={phases} bus1=b{bus}{node} kv={kv} kw={random.Next(10, 90)} pf=0.9")
            );
            if (random.Next(3) == 0)
            {
                switches.Add(new { line = $"l{bus}", at = $"b{from}" });
            }
        }

        feeder.AddRange(
            "New Capacitor.c bus1=b25 kv=12.47 kvar=900",
            "New Line.t1 bus1=b2 bus2=b39 switch=yes normamps=40",
            "New Line.t2 bus1=b12 bus2=b30 switch=yes",
            "Open Line.t1 term=2",
            "Open Line.t2 term=2"
        );
        var damage =
            from storm in Enumerable.Range(1, 3)
            from bus in Enumerable.Range(1, Buses - 1).OrderBy(_ => random.Next()).Take(10 * storm).ToList()
            select $"{storm},l{bus},{random.Next(10)},10,{random.Next(2, 14)},1";
        var request = new
        {
            kind = "preparedness",
            feeder = "feeder.dss",
            loads = new { priorities = "priorities.csv", shape = "summer" },
            scenarios = new { file = "damage.csv" },
            horizonHours = 90,
            shedding = seed % 3 == 0 ? "whole" : "partial",
            substationOutage = new { fromHour = 4, hours = 30 * (seed % 2) },
            switches,
            generators = new[] { new { name = "dg", bus = "b20", kw = 400, fuelLitres = 300, tankLitres = 3000 } },
            storage = new[] { new { name = "bess", bus = "b33", kw = 200, kwh = 600, soc = 0.5 } },
            solar = new[]
            {
                new { name = "pv1", bus = "b33", kw = 900, type = "hybrid" },
                new { name = "pv2", bus = "b21", kw = 200, type = "grid-following" },
                new { name = "pv3", bus = "b100", kw = 150, type = "grid-forming" },
            },
            mobile = new
            {
                sites = Enumerable.Range(1, 6).Select(site => $"b{17 * site}"),
                generators = new[] { new { name = "meg", count = 2, kw = 300, tankLitres = 2000, cost = 400 } },
                storage = new[] { new { name = "mes", count = 1, kw = 150, kwh = 600, cost = 500 } },
            },
            fuel = new { availableLitres = 5000 },
            crews = new
            {
                own = 2,
                available = 9,
                regions = new[] { new { name = "near", root = "b0" }, new { name = "far", root = "b15" } },
            },
        };
        return PreparednessRuns.Files(
            ("feeder.dss", string.Join('\n', feeder)),
            ("priorities.csv", "load,priority\nd17,10\nd34,5\nd102,3\nd60,0.5"),
            ("damage.csv", string.Join('\n', damage.Prepend("scenario,line,failed_h,storm_end_h,repair_h,poles_down"))),
            ("study.json", JsonSerializer.Serialize(request))
        );
    }
}
