using System.Text.Json.Nodes;
using Stormline.TestHost.Support;
using Stormline.Testing;
using static Microsoft.Playwright.Assertions;

namespace Stormline.Api.Tests.Page;

public sealed class StudiesPageTests(BrowserFixture browser) : IClassFixture<BrowserFixture>
{
    private const string Markup = "<script>alert(1)</script><img src=x>";

    [Fact]
    public async Task AFolderIsSubmittedRunsToItsEndAndOpensItsReport()
    {
        await using var visit = await browser.VisitAsync();

        await visit.OpenFormAsync();
        await visit.Page.GetByLabel("Or a whole folder").SetInputFilesAsync(TestPaths.Case("small-design"));
        await Expect(visit.Page.GetByLabel("Request, as JSON")).Not.ToBeEmptyAsync();
        await visit.ClickAsync("Submit");
        await visit.SeeStatusAsync("completed");
        var report = await visit.OpenReportAsync();

        await Expect(report.Locator(".headline")).ToContainTextAsync("Harden 5 lines");
        await visit.SeeAsync("#figures", "87,417");
        Assert.StartsWith("measure,line,bus", await visit.DownloadAsync("plan.csv"));
        visit.AssertClean();
    }

    [Fact]
    public async Task AKeyIsAskedForOnceAndOpensASamplesReportAndDownloads()
    {
        await using var visit = await browser.VisitAsync(withKey: true);
        var key = visit.Page.GetByLabel("Key", new() { Exact = true });

        await key.FillAsync("wrong");
        await key.PressAsync("Enter");
        await visit.SeeAsync("#key-refused", "refused that key");
        await key.FillAsync(BrowserFixture.Key);
        await key.PressAsync("Enter");
        await visit.Page.GetByLabel("Try a sample").SelectOptionAsync("islanding");
        await visit.ClickAsync("Run the sample");
        await visit.SeeStatusAsync("completed");
        await visit.Page.ReloadAsync();
        var report = await visit.OpenReportAsync();

        await Expect(report.Locator(".headline")).ToHaveCSSAsync("font-size", "18px");
        Assert.Equal("islanding", (string?)JsonNode.Parse(await visit.DownloadAsync("result.json"))!["kind"]);
        visit.AssertClean(refusal: 401);
    }

    [Fact]
    public async Task ARunningStudyIsChartedCancelledFoundAndDeletedAndItsNameStaysText()
    {
        using var stage = new Stage();
        await using var visit = await browser.VisitAsync();

        // Progress is saved at most once a second.
        await visit.SubmitAsync(
            new
            {
                kind = "trial",
                name = Markup,
                rounds = 5,
                waitSeconds = 1.5,
                stage = stage.Folder,
                holdRound = 2,
            }
        );
        await visit.SeeAsync("#figures", "iteration 2");
        await visit.SeeAsync("#figures", "103");
        await Expect(visit.Page.Locator("#chart :is(.objective, .bound):not(.last)")).ToHaveCountAsync(2);
        await visit.ClickAsync("Cancel");
        await visit.SeeStatusAsync("cancelled");
        await visit.Page.Locator("#filter [name=status]").SelectOptionAsync("cancelled");

        await Expect(visit.Page.Locator("#list a")).ToHaveTextAsync([Markup]);
        await Expect(visit.Page.Locator("#study-name")).ToHaveTextAsync(Markup);
        visit.Page.Dialog += async (_, question) => await question.AcceptAsync();
        await visit.ClickAsync("Delete");
        await visit.SeeAsync("#none", "no studies");
        await Expect(visit.Page.Locator("#study")).ToBeHiddenAsync();
        visit.AssertClean();
    }

    [Fact]
    public async Task AFailedStudySaysWhyAndIsRetried()
    {
        using var stage = new Stage();
        await using var visit = await browser.VisitAsync();

        await visit.SubmitAsync(
            new
            {
                kind = "trial",
                stage = stage.Folder,
                brokenScenario = 1,
            }
        );
        await visit.SeeAsync("#study-failure", "The solver gave up.");
        stage.Mend();
        await visit.ClickAsync("Retry");

        await visit.SeeStatusAsync("completed");
        await Expect(visit.Page.Locator("#study-failure")).ToBeHiddenAsync();
        visit.AssertClean();
    }

    [Fact]
    public async Task AStudyWithNoAnswerIsNotOfferedARetry()
    {
        await using var visit = await browser.VisitAsync();

        await visit.SubmitZipAsync(
            ("study.json", """{ "kind": "smps", "problem": "p.cor" }"""),
            ("p.cor", "NAME p\nROWS\n N c\n G r\nCOLUMNS\n x c 1\n y c 1 r 1\nBOUNDS\n UP b y 1\nENDATA"),
            ("p.tim", "TIME p\nPERIODS\n x c one\n y r two\nENDATA"),
            ("p.sto", "STOCH p\nINDEP DISCRETE\n rhs r 2 two 1\nENDATA")
        );

        await visit.SeeAsync("#study-failure", "The study has no answer.");
        await Expect(visit.Page.Locator("#resume")).ToBeHiddenAsync();
        visit.AssertClean();
    }

    [Fact]
    public async Task ARefusedZipShowsEachFaultWithItsPlace()
    {
        await using var visit = await browser.VisitAsync();

        await visit.SubmitZipAsync(("study.json", """{ "kind": "trial", "<img src=x>": 1, "scenarios": -1 }"""));

        await Expect(visit.Page.Locator("#refusal code")).ToContainTextAsync(["<img src=x>", "$.scenarios"]);
        visit.AssertClean(refusal: 400);
    }
}
