using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Stormline.Pipeline;
using Stormline.Pipeline.Storage;
using Stormline.TestHost.Support;

namespace Stormline.Api.Tests;

public sealed class LiveRestorationTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    private HttpClient Client => server.Client;

    [Fact]
    public async Task BadObservationsAreRefusedAndTheOutageRunsToItsEnd()
    {
        var study = await StartAsync(Client, "{}");
        Assert.Equal("07:00", (string?)(await InstructionAsync(Client, study, 1))["start"]);

        var unknown = await ObserveAsync(Client, study, new { step = 1, renewables = new { turbin = 90 } }, 400);
        Assert.Contains(
            "no unit named 'turbin' among its renewables. Did you mean 'turbine'?",
            (string?)unknown["detail"]
        );
        await ObserveAsync(Client, study, "not an object", 400);
        await ObserveAsync(Client, study, Wind(2, 90), 409);
        await ObserveAsync(Client, "studies/nobody", Wind(1, 90), 404);

        var first = new
        {
            step = 1,
            renewables = new { turbine = 90 },
            generators = new { diesel = new { energyKwh = 12 } },
        };
        Assert.Equal("accepted", (string?)(await ObserveAsync(Client, study, first))["reception"]);
        Assert.Equal(
            12,
            (double)
                (await InstructionAsync(Client, study, 2))["microgrids"]![0]!["generators"]!["diesel"]!["energyKwh"]!
        );
        Assert.Equal("repeated", (string?)(await ObserveAsync(Client, study, first))["reception"]);
        await ObserveAsync(Client, study, Wind(1, 10), 409);
        await ObserveAsync(Client, study, Wind(2, 100));
        await ObserveAsync(Client, study, Wind(3, 110));

        Assert.Equal([90, 100, 110], await ObservedKwAsync(server.Rig, study));
        await ObserveAsync(Client, study, Wind(3, 110), 409);
    }

    [Fact]
    public async Task WithNoObservationsTheOutageGoesOnByItself()
    {
        var study = await StartAsync(Client, """{ "waitMinutes": 0.01 }""");

        Assert.Equal(3, (await ObservedKwAsync(server.Rig, study)).Count);
        Assert.Contains(
            "not observed in step 1, 2, 3",
            (await server.Rig.ResultAsync(IdOf(study)))["warnings"]!.ToJsonString()
        );
    }

    [Fact]
    public async Task CancellingKeepsTheStepsThatAreOver()
    {
        var study = await StartAsync(Client, "{}");
        await InstructionAsync(Client, study, 1);
        await ObserveAsync(Client, study, Wind(1, 90));
        await InstructionAsync(Client, study, 2);

        await Client.CallAsync("POST", $"{study}/cancel").ExpectAsync(202);

        Assert.Equal([90], await ObservedKwAsync(server.Rig, study));
        Assert.Equal(StudyStatus.Cancelled, (await server.Rig.FinishedAsync(IdOf(study))).Status);
    }

    [Fact]
    public async Task OutagesThatWaitForObservationsKeepNoOtherStudyWaiting()
    {
        var outages = new List<string>();
        while (outages.Count < server.Rig.Get<IWorkerHost>().MostRunning)
        {
            outages.Add(await StartAsync(Client, "{}"));
            await InstructionAsync(Client, outages[^1], 1);
        }

        var other = await server.Rig.FinishedAsync(await server.Rig.SubmitAsync(new { kind = "trial", rounds = 1 }));

        Assert.Equal(StudyStatus.Completed, other.Status);
        foreach (var outage in outages)
        {
            Assert.Equal(StudyStatus.Running, (await server.Rig.FindAsync(IdOf(outage)))!.Status);
            await Client.CallAsync("POST", $"{outage}/cancel").ExpectAsync(202);
        }
    }

    [Fact]
    public async Task AStudyOfAnotherKindTakesNoObservations()
    {
        var id = await server.Rig.SubmitAsync(new { kind = "trial" });

        Assert.Contains(
            "not a live restoration",
            (string?)(await ObserveAsync(Client, $"studies/{id}", Wind(1, 90), 409))["detail"]
        );
    }

    [Fact]
    public async Task AnOutageSurvivesItsWorkerBeingKilledBetweenSteps()
    {
        await using var rig = await Rig.StartAsync(slots: 0);
        await using var api = await ApiServer.StartAsync(
            rig.Host.Services,
            new IPEndPoint(IPAddress.Loopback, 0),
            null,
            CancellationToken.None
        );
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri($"{api.Urls.Single()}/api/"),
        };
        using var first = await Tool.StartAsync("worker", "--connection", rig.Connection, "--slots", "1");
        var study = await StartAsync(client, "{}");
        await InstructionAsync(client, study, 1);
        await ObserveAsync(client, study, Wind(1, 90));
        var before = await InstructionAsync(client, study, 2);

        first.Kill();
        await ObserveAsync(client, study, Wind(2, 100));
        Assert.True(JsonNode.DeepEquals(before, await InstructionAsync(client, study, 2)));
        using var second = await Tool.StartAsync("worker", "--connection", rig.Connection, "--slots", "1");

        Assert.Empty((await InstructionAsync(client, study, 3))["unobservedSteps"]!.AsArray());
        await ObserveAsync(client, study, Wind(3, 110));
        Assert.Equal([90, 100, 110], await ObservedKwAsync(rig, study));
    }

    private static object Wind(int step, double kw) => new { step, renewables = new { turbine = kw } };

    private static string IdOf(string study) => study.Split('/')[^1];

    private static async Task<string> StartAsync(HttpClient client, string live)
    {
        var history = Enumerable
            .Range(0, 40 * 24)
            .Select(hour =>
                FormattableString.Invariant(
                    $"{DateTime.UnixEpoch.AddHours(hour):s},{50 + (40 * Math.Sin(hour / 11.0)) + (hour * 7 % 5):F1}"
                )
            );
        var request = $$"""
            {
              "kind": "restoration", "history": { "file": "history.csv" }, "start": "07:00", "steps": 3,
              "live": {{live}},
              "microgrids": [{
                "name": "village", "loads": "loads.csv",
                "generators": [{ "name": "diesel", "kw": 100, "energyKwh": 250 }],
                "renewables": [{ "name": "turbine", "kw": 200, "column": "wind" }]
              }]
            }
            """;
        var zip = Zips.Of(
            ("study.json", request),
            ("loads.csv", "load,kw,weight\nclinic,60,10\npumps,90,5"),
            ("history.csv", string.Join('\n', history.Prepend("timestamp,wind")))
        );
        return $"studies/{(await client.CallAsync("POST", "studies", zip).ExpectAsync(202))["id"]}";
    }

    private static Task<JsonNode> ObserveAsync(HttpClient client, string study, object observation, int status = 202) =>
        client.CallAsync("POST", $"{study}/observations", observation).ExpectAsync(status);

    private static Task<JsonNode> InstructionAsync(HttpClient client, string study, int step) =>
        Eventually.GetAsync(
            async () =>
            {
                using var response = await client.CallAsync("GET", $"{study}/instruction");
                return (await response.Content.ReadFromJsonAsync<JsonNode>())!;
            },
            instruction => (int?)instruction["step"] == step,
            $"instruction {step}"
        );

    private static async Task<List<double>> ObservedKwAsync(Rig rig, string study) =>
        [
            .. (await rig.ResultAsync(IdOf(study)))["outage"]!["steps"]!
                .AsArray()
                .Select(step => Math.Round((double)step!["renewableKw"]!, 6)),
        ];
}
