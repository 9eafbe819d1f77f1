using System.Net.Http.Headers;
using System.Text.Json.Nodes;
using Stormline.Pipeline.Submissions;
using Stormline.Studies.Catalog;
using Stormline.TestHost.Support;

namespace Stormline.Api.Tests;

public sealed class RouteTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    private HttpClient Client => server.Client;

    [Fact]
    public async Task AZipGoesFromSubmitToOutputsToDelete()
    {
        var zip = Zips.Of(
            ("study.json", """{ "kind": "trial", "extra": "data/extra.txt" }"""),
            ("data/extra.txt", "5")
        );

        var submitted = Client.CallAsync("POST", "studies", zip);
        var location = (await submitted).Headers.Location!.ToString();
        var id = (string)(await submitted.ExpectAsync(202))["id"]!;
        await server.Rig.FinishedAsync(id);

        var status = await GetAsync(location);
        Assert.Equal(
            ("completed", 3, 105.0, 105.0, 0.0),
            (
                (string?)status["status"],
                (int)status["iteration"]!,
                (double)status["objective"]!,
                (double)status["bound"]!,
                (double)status["gap"]!
            )
        );
        Assert.Equal(id, (string?)(await GetAsync($"{location}/result"))["id"]);
        Assert.Equal(
            [107, 106, 105],
            (await GetAsync($"{location}/iterations")).AsArray().Select(iteration => (int)iteration!["objective"]!)
        );
        Assert.Equal(2, (await GetAsync($"{location}/scenarios")).AsArray().Count);
        Assert.Equal(
            """["result.json","report.html","scenarios.csv"]""",
            (await GetAsync($"{location}/files")).ToJsonString()
        );
        using var report = await Client.CallAsync("GET", $"{location}/report");
        Assert.Equal("text/html", report.Content.Headers.ContentType?.MediaType);
        Assert.StartsWith("default-src 'none'", report.Headers.GetValues("Content-Security-Policy").Single());
        using var table = await Client.CallAsync("GET", $"{location}/files/scenarios.csv");
        Assert.Equal("text/csv", table.Content.Headers.ContentType?.MediaType);
        await Client.CallAsync("GET", $"{location}/files/..%2Finputs.zip").ExpectAsync(404);

        await Client.CallAsync("DELETE", location).ExpectAsync(204);
        await Client.CallAsync("GET", location).ExpectAsync(404);
    }

    [Fact]
    public async Task AFormOfFilesIsAStudy()
    {
        using var form = new MultipartFormDataContent
        {
            { new StringContent("""{ "kind": "trial", "id": "form", "extra": "../é/x.txt" }"""), "f", "study.json" },
            { new StringContent("5"), "f", "../é/x.txt" },
        };

        await Client.CallAsync("POST", "studies", form).ExpectAsync(202);

        Assert.Equal(105, (int)(await server.Rig.ResultAsync("form"))["objective"]!);
    }

    [Theory]
    [InlineData("boundary=b", "--b--", "named study.json")]
    [InlineData("boundary=b", "--b\r\nContent-Disposition: form-data; name=f\r\n\r\n1\r\n--b--", "must be a file")]
    [InlineData("boundary=b", "--b\r\nContent-Disposition: form-data; filename=f\r\n\r\n1", "cut short")]
    [InlineData("charset=utf-8", "{}", "cut short")]
    public async Task ABrokenFormIsRefused(string parameter, string body, string message)
    {
        using var form = new StringContent(body, MediaTypeHeaderValue.Parse($"multipart/form-data; {parameter}"));

        Assert.Contains(message, (string?)(await Client.CallAsync("POST", "studies", form).ExpectAsync(400))["detail"]);
    }

    [Fact]
    public async Task ThePageOffersAStarterOfEveryKindAndAllowsNoInlineScript()
    {
        using var page = await Client.CallAsync("GET", "/");
        var html = await page.Content.ReadAsStringAsync(TestContext.Current.CancellationToken);

        Assert.DoesNotContain("unsafe", page.Headers.GetValues("Content-Security-Policy").Single());
        foreach (var kind in StudyCatalog.BuiltIn.Kinds)
        {
            Assert.Contains($"<option value=\"{kind}\">", html);
            var zip = await Client.GetByteArrayAsync($"starters/{kind}", TestContext.Current.CancellationToken);
            Assert.Equal(kind, (string?)StudyBundle.FromZip(zip).ReadRequest()["kind"]);
        }
    }

    [Fact]
    public async Task TheSameIdIsTheSameStudyOnlyWithTheSameContent()
    {
        await Client.CallAsync("PUT", "inputs/feeder", Zips.Of(("extra.txt", "5"))).ExpectAsync(201);
        var request = new
        {
            kind = "trial",
            id = "same",
            inputs = "feeder",
            extra = "extra.txt",
        };

        var answers = await Task.WhenAll(
            Enumerable.Range(0, 5).Select(_ => Client.CallAsync("POST", "studies", request).ExpectAsync(202))
        );

        Assert.Single(answers.Select(answer => (string?)answer["created"]).Distinct());
        Assert.Equal(105, (int)(await server.Rig.ResultAsync("same"))["objective"]!);
        await Client.CallAsync("POST", "studies", new { kind = "trial", id = "same" }).ExpectAsync(409);
        await Client.CallAsync("PUT", "inputs/feeder", Zips.Of(("extra.txt", "6"))).ExpectAsync(201);
        await Client.CallAsync("POST", "studies", request).ExpectAsync(409);
        await Client.CallAsync("DELETE", "inputs/feeder").ExpectAsync(204);
        await Client.CallAsync("POST", "studies", request).ExpectAsync(400);
    }

    [Fact]
    public async Task ARunningStudyHasNoResultUntilItIsCancelled()
    {
        using var stage = new Stage();
        await Client
            .CallAsync(
                "POST",
                "studies",
                new
                {
                    kind = "trial",
                    id = "held",
                    stage = stage.Folder,
                    holdRound = 1,
                }
            )
            .ExpectAsync(202);
        await stage.UntilBeganAsync(round: 1);
        Assert.Equal("running", (string?)(await GetAsync("studies/held"))["status"]);
        await Client.CallAsync("GET", "studies/held/result").ExpectAsync(409);

        await Client.CallAsync("POST", "studies/held/cancel").ExpectAsync(202);
        await server.Rig.FinishedAsync("held");
        Assert.Equal("cancelled", (string?)(await GetAsync("studies/held/result"))["stopReason"]);

        stage.Release();
        await Client.CallAsync("POST", "studies/held/resume").ExpectAsync(202);
        Assert.Equal("gap", (string?)(await server.Rig.ResultAsync("held"))["stopReason"]);
    }

    [Fact]
    public async Task TheListIsNewestFirstInPagesAndFiltered()
    {
        for (var number = 1; number <= 5; number++)
        {
            var sweep = new
            {
                kind = "sweep",
                id = $"page-{number}",
                nightly = true,
                study = new { kind = "trial" },
                list = new[] { new { } },
            };
            await Client.CallAsync("POST", "studies", sweep).ExpectAsync(202);
        }

        await Client.CallAsync("POST", "studies/page-3/cancel").ExpectAsync(202);

        var first = await GetAsync("studies?kind=sweep&status=queued&limit=2");
        var second = await GetAsync($"studies?kind=sweep&status=queued&limit=2&after={first["next"]}");
        Assert.Equal(["page-5", "page-4", "page-2", "page-1"], Ids(first).Concat(Ids(second)));
        Assert.Null(second["next"]);
        Assert.Equal(["page-3"], Ids(await GetAsync("studies?kind=sweep&status=cancelled")));

        static IEnumerable<string?> Ids(JsonNode page) =>
            page["studies"]!.AsArray().Select(study => (string?)study!["id"]);
    }

    [Fact]
    public async Task BadInputIsA400WithEveryFaultAndItsPlace()
    {
        var problem = await Client
            .CallAsync(
                "POST",
                "studies",
                new
                {
                    kind = "trial",
                    ronds = 1,
                    scenarios = -1,
                }
            )
            .ExpectAsync(400);

        Assert.Equal(
            ["$.ronds", "$.scenarios"],
            problem["errors"]!.AsArray().Select(error => (string?)error!["place"])
        );
    }

    [Theory]
    [InlineData("GET", "studies/nobody", 404)]
    [InlineData("GET", "studies/a'%20or%20'1~2/result", 404)]
    [InlineData("POST", "studies/nobody/cancel", 404)]
    [InlineData("DELETE", "studies/nobody", 404)]
    [InlineData("GET", "nowhere", 404)]
    [InlineData("GET", "starters/gull-harbor", 400)]
    [InlineData("PUT", "studies", 405)]
    [InlineData("POST", "studies", 400)]
    [InlineData("PUT", "inputs/empty", 400)]
    [InlineData("PUT", "inputs/..%2Fstudies", 400)]
    [InlineData("GET", "studies?status=done", 400)]
    [InlineData("GET", "studies?limit=0", 400)]
    [InlineData("GET", "studies?kind=a'%20or%20'1", 400)]
    [InlineData("GET", "studies?after=zz", 400)]
    public async Task ErrorsAreProblemDocuments(string method, string path, int status) =>
        Assert.NotEmpty((string)(await Client.CallAsync(method, path).ExpectAsync(status))["detail"]!);

    [Fact]
    public async Task HealthChecksStorageAndTheSolver() =>
        Assert.Equal("""{"status":"ok","storage":"ok","solver":"ok"}""", (await GetAsync("health")).ToJsonString());

    [Fact]
    public async Task TheDescriptionHasEveryRouteAndTheFieldsOfAStatus()
    {
        var paths = (await GetAsync("openapi.json"))["paths"]!;

        Assert.All(ApiRoutes.All, route =>
            Assert.Equal(
                route.Name,
                (string?)paths[$"/{route.Template}"]![route.Method.ToLowerInvariant()]!["operationId"]
            )
        );
        var status = paths["/studies/{id}"]!["get"]!["responses"]!["200"]!["content"]!["application/json"]!["schema"]![
            "properties"
        ]!;
        Assert.Equal(
            """["queued","running","completed","failed","cancelled"]""",
            status["status"]!["enum"]!.ToJsonString()
        );
    }

    private Task<JsonNode> GetAsync(string path) => Client.CallAsync("GET", path).ExpectAsync(200);
}
