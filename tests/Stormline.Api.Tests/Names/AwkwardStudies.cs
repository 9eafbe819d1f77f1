using Stormline.Inputs;
using Stormline.Studies.Starters;

namespace Stormline.Api.Tests.Names;

/// <summary>A tiny study of each kind, in which every name that a user chooses is markup or a formula.</summary>
internal static class AwkwardStudies
{
    public const string Feeder = """
        New Circuit.<script> basekv=12.47 bus1=<script>s mvasc3=20000 mvasc1=21000
        New Linecode.c nphases=3 r1=0.06 x1=0.12 r0=0.18 x0=0.36 units=kft normamps=600
        New Line.<script>h bus1=<script>s bus2="=1+1" switch=yes
        New "Line.=1+1" bus1="=1+1" bus2=<script>b linecode=c length=3000 units=ft
        New Line.<script>l bus1="=1+1" bus2=@c linecode=c length=3000 units=ft
        New Line.+tie bus1=<script>b bus2=@c switch=yes
        Open Line.+tie term=2
        New Fuse.<script>f MonitoredObj=Line.<script>l
        New "Load.=1+1" bus1=<script>b phases=3 kv=12.47 kw=100 kvar=10
        New Load.<script>d bus1=@c phases=3 kv=12.47 kw=60 kvar=6
        """;

    private const string OnFeeder = """
        "name": "</title><script>", "feeder": "<script>.dss", "coordinates": "=1+1.csv"
        """;

    private const string Priorities = """ "loads": { "priorities": "priorities.csv" } """;

    private const string Design = $$"""
        { "kind": "design", {{OnFeeder}}, "stormsPerYear": 2, "validation": { "freshStorms": 0 },
          "loads": { "priorities": "priorities.csv", "shape": "flat", "spread": 0 },
          "scenarios": { "count": 4, "climate": { "medianDeficitHpa": 95 } } }
        """;

    private const string Preparedness = $$"""
        { "kind": "preparedness", {{OnFeeder}}, {{Priorities}}, "horizonHours": 12, "stepHours": 2,
          "scenarios": { "file": "damage.csv" },
          "generators": [{ "name": "<script>g", "bus": "@c", "kw": 50, "fuelLitres": 10, "tankLitres": 500 }],
          "solar": [{ "name": "<script>p", "bus": "@c", "kw": 10 }],
          "mobile": { "sites": ["<script>b"], "generators": [{ "name": "=1+1", "kw": 100, "cost": 10 }],
            "storage": [{ "name": "<script>e", "kw": 50, "kwh": 100, "cost": 1 }] },
          "crews": { "own": 2, "available": 2,
            "regions": [{ "name": "=1+1", "root": "<script>s" }, { "name": "<script>", "root": "@c" }] } }
        """;

    private const string Impact = $$"""
        { "kind": "impact", {{OnFeeder}}, "scenarios": { "file": "damage.csv" } }
        """;

    private const string Pickup = $$"""
        { "kind": "pickup", {{OnFeeder}}, {{Priorities}}, "steps": 2, "scenarios": { "count": 50, "reduceTo": 5 },
          "microgrids": [{ "name": "=1+1", "root": "<script>s" }, { "name": "<script>", "root": "@c" }],
          "generators": [{ "name": "=1+1", "bus": "=1+1", "kw": 900 }, { "name": "<script>g", "bus": "@c", "kw": 600 }],
          "storage": [{ "name": "<script>e", "bus": "@c", "kw": 50, "kwh": 100 }],
          "strategies": ["centralized", "distributed"] }
        """;

    private const string Islanding = $$"""
        { "kind": "islanding", {{OnFeeder}}, {{Priorities}}, "durationProbabilities": [0.5, 0.5],
          "switches": [{ "line": "=1+1", "name": "=2+2" }],
          "sources": [{ "name": "=1+1", "bus": "=1+1", "forecastKw": [20, 20] },
            { "name": "<script>g", "bus": "@c", "forecastKw": [150, 150] }] }
        """;

    private const string Restoration = """
        { "kind": "restoration", "name": "</title><script>", "history": { "file": "history.csv", "trainingDays": 100 },
          "start": "07:00", "steps": 2, "backtest": { "days": 1, "policies": ["updated"] },
          "microgrids": [
            { "name": "=1+1", "loads": "loads.csv", "generators": [{ "name": "=2+2", "kw": 50, "energyKwh": 90 }] },
            { "name": "<script>", "renewables": [{ "name": "<script>w", "kw": 90, "column": "wind_kw" }] }] }
        """;

    private const string Smps = """{ "kind": "smps", "name": "</title><script>", "problem": "spares.cor" }""";

    private const string Sweep = $$"""
        { "kind": "sweep", "name": "</title><script>", "study": {{Design}}, "vary": { "name": ["=1+1", "<script>"] } }
        """;

    public static (string Name, string Text)[] Files(string kind) =>
        [
            ("study.json", Request(kind)),
            ("<script>.dss", Feeder),
            ("=1+1.csv", "bus,lon,lat\n<script>s,-97,28\n=1+1,-97.001,28\n<script>b,-97.01,28\n@c,-97.001,28.008"),
            ("priorities.csv", "load,priority\n=1+1,5\n<script>d,2"),
            ("loads.csv", "load,kw,weight\n=1+1,30,5\n<script>,40,1"),
            (
                "damage.csv",
                "scenario,line,failed_h,storm_end_h,repair_h,poles_down\n"
                    + "=1+1,=1+1,0,2,4,1\n=1+1,<script>l,0,2,4,1\n<script>,=1+1,0,2,6,1"
            ),
            .. (kind is "restoration" or "smps" ? Starter.Files(kind) : [])
                .Where(file => file.Path != "study.json")
                .Select(Renamed),
        ];

    private static string Request(string kind) =>
        kind switch
        {
            "design" => Design,
            "preparedness" => Preparedness,
            "impact" => Impact,
            "pickup" => Pickup,
            "islanding" => Islanding,
            "restoration" => Restoration,
            "smps" => Smps,
            "sweep" => Sweep,
            _ => throw new ArgumentException($"Write a study of the kind '{kind}'."),
        };

    // These are the names of the problem, the columns and the scenarios of the SMPS starter.
    private static (string, string) Renamed(InputFile file) =>
        (
            file.Path,
            file.ReadText()
                .Replace("SPARES", "<script>")
                .Replace("OPEN_", "=1+1")
                .Replace("STOCK_", "<script>")
                .Replace("BIG", "=2+2")
        );
}
