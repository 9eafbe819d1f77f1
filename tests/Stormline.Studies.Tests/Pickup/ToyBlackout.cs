using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Pickup;
using Stormline.Studies.Requests;
using Stormline.Studies.Tests.Support;

namespace Stormline.Studies.Tests.Pickup;

/// <summary>Five loads along s - a - b - c - d, in the microgrids west (s, a, b) and east (c, d).</summary>
internal static class ToyBlackout
{
    public const string Feeder = """
        New Circuit.toy basekv=4.16 bus1=s
        New Linecode.wire nphases=3 r1=0.3 x1=0.6 r0=0.6 x0=1.8 c1=0 c0=0 units=mi
        New Line.sa bus1=s bus2=a linecode=wire length=0.2 units=mi
        New Line.ab bus1=a bus2=b linecode=wire length=0.2 units=mi
        New Line.bc bus1=b bus2=c linecode=wire length=0.2 units=mi
        New Line.cd bus1=c bus2=d linecode=wire length=0.2 units=mi
        New Load.clinic bus1=a kv=4.16 kw=70 kvar=20
        New Load.homes bus1=b kv=4.16 kw=55 kvar=15
        New Load.shop bus1=b.1 phases=1 kv=2.4 kw=30 kvar=10
        New Load.pump bus1=c kv=4.16 kw=90 kvar=30 conn=delta
        New Load.farm bus1=d kv=4.16 kw=45 kvar=10
        Set VoltageBases=[4.16]
        CalcVoltageBases

        """;

    private const string Request = """
        {
          "kind": "pickup", "feeder": "feeder.dss", "loads": { "priorities": "priorities.csv" }, "steps": 3,
          "microgrids": [{ "name": "west", "root": "s" }, { "name": "east", "root": "C" }],
          "generators": [{ "name": "g1", "bus": "a", "kw": 400 }, { "name": "g2", "bus": "d", "kw": 400 }],
          "wind": [{ "name": "w", "bus": "c", "kw": 30, "forecastKw": [12, 18, 15] }],
          "scenarios": { "count": 200, "reduceTo": 8, "fresh": 500 }, "solve": { "gap": 0 }
        }
        """;

    /// <param name="overrides">JSON whose top-level fields replace the request's.</param>
    public static PickupCase Read(string overrides = "{}", string feeder = Feeder) =>
        PickupCase.Read(With(Request, overrides), Files(feeder));

    public static PickupResult Run(string overrides = "{}", string feeder = Feeder, int? cancelAfterRound = null) =>
        (PickupResult)
            StudyDriver
                .Run(PickupStudy.Load(With(Request, overrides), Files(feeder)), cancelAfterRound: cancelAfterRound)
                .Result;

    public static JsonObject With(string request, string overrides)
    {
        var json = JsonNode.Parse(request)!.AsObject();
        foreach (var (field, value) in JsonNode.Parse(overrides)!.AsObject())
        {
            json[field] = value?.DeepClone();
        }

        return RequestReader.Parse(InputFile.FromText("study.json", json.ToJsonString()));
    }

    private static UploadedFiles Files(string feeder) =>
        new([
            InputFile.FromText("feeder.dss", feeder),
            InputFile.FromText("priorities.csv", "load,priority\nclinic,3\nfarm,5\n"),
        ]);
}
