using Azure;
using Stormline.Pipeline.Submissions;
using Stormline.TestHost.Support;

namespace Stormline.Api.Tests;

public sealed class GuardTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Fact]
    public async Task AServerWithAKeyNeedsItForAllButThePage()
    {
        using var client = await server.ListenAsync(key: "open-sesame");

        foreach (var route in ApiRoutes.All.Where(route => route.Template is not ("page" or "page/{name}")))
        {
            await client.CallAsync(route.Method, route.Template).ExpectAsync(401);
        }

        await client.CallAsync("GET", "studies", null, ("x-functions-key", "open")).ExpectAsync(401);
        await client.CallAsync("GET", "studies?code=").ExpectAsync(401);
        await client.CallAsync("GET", "nowhere").ExpectAsync(401);
        await client.CallAsync("GET", "page/nothing.js").ExpectAsync(404);
        Assert.NotNull(
            (await client.CallAsync("GET", "studies", null, ("x-functions-key", "open-sesame")).ExpectAsync(200))[
                "studies"
            ]
        );
        Assert.NotNull((await client.CallAsync("GET", "studies?code=open-sesame").ExpectAsync(200))["studies"]);
    }

    [Theory]
    [InlineData("Origin", "https://other.example")]
    [InlineData("Origin", "null")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Host", "other.example")]
    public async Task AServerWithoutAKeyRefusesOtherSitesPages(string header, string value)
    {
        await server
            .Client.CallAsync("POST", "studies", new { kind = "trial", id = "planted" }, (header, value))
            .ExpectAsync(403);

        Assert.Null(await server.Rig.FindAsync("planted"));
    }

    [Fact]
    public async Task AServerWithoutAKeyAnswersItsOwnPages()
    {
        var origin = server.Client.BaseAddress!.GetLeftPart(UriPartial.Authority);

        Assert.NotNull(
            (
                await server
                    .Client.CallAsync("GET", "studies", null, ("Origin", origin), ("Sec-Fetch-Site", "same-origin"))
                    .ExpectAsync(200)
            )["studies"]
        );
    }

    [Theory]
    [InlineData("POST", "studies", "Expect", "100-continue")]
    [InlineData("PUT", "inputs/large", "Expect", "100-continue")]
    [InlineData("POST", "studies", "Transfer-Encoding", "chunked")]
    public async Task AnUploadOverTheLimitIsRefused(string method, string path, string header, string value)
    {
        var problem = await server
            .Client.CallAsync(method, path, new byte[Limits.UploadBytes + 1], (header, value))
            .ExpectAsync(413);

        Assert.Contains("64 MB", (string?)problem["detail"]);
    }

    [Fact]
    public async Task StoredInputsMayNotLeaveTheUpload()
    {
        var problem = await server
            .Client.CallAsync("PUT", "inputs/escape", Zips.Of(("../x.txt", "1")))
            .ExpectAsync(400);

        Assert.Contains("leaves the upload", (string?)problem["detail"]);
    }

    [Fact]
    public async Task AnUnforeseenFaultShowsNothingOfItself()
    {
        // The trial study does not guard its parsing of this file.
        var zip = Zips.Of(("study.json", """{ "kind": "trial", "extra": "x.txt" }"""), ("x.txt", "secret"));

        var problem = await server.Client.CallAsync("POST", "studies", zip).ExpectAsync(500);

        Assert.DoesNotMatch("secret|Exception|Stormline", problem.ToJsonString());
        Assert.Equal(
            new Problem(503, "Storage does not answer. Try again shortly."),
            Problem.From(new RequestFailedException(500, "AccountKey=secret"))
        );
    }
}
