using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Submissions;
using Stormline.Pipeline.Tests.Support;
using Stormline.Studies.Starters;
using Stormline.TestHost.Support;
using Stormline.Testing;

namespace Stormline.Pipeline.Tests.Orchestration;

/// <summary>The pipeline with a real study and real solvers.</summary>
public sealed class DesignPipelineTests(WorkerFixture fixture) : PipelineTest(fixture)
{
    private static readonly string SmallDesign = TestPaths.Case("small-design/study.json");

    private static double Optimum =>
        (double)JsonNode.Parse(File.ReadAllText(TestPaths.Case("small-design/expected.json")))!["objective"]!;

    [Fact]
    public async Task TheSmallDesignReachesItsKnownOptimumAfterItsWorkerIsKilled()
    {
        await using var rig = await Rig.StartAsync(slots: 0);
        using var first = await Tool.StartAsync("worker", "--connection", rig.Connection, "--slots", "1");
        var id = await rig.SubmitAsync(Submission.FromDisk(SmallDesign, StudyKinds.BuiltIn));
        await rig.UntilAsync(id, study => study.Standing.Iteration > 0 || study.IsFinished);

        first.Kill();
        await rig.Host.WorkOnEverythingAsync(Token);

        var result = await rig.ResultAsync(id);
        Assert.Equal(Optimum, (double)result["objective"]!, 0.01);
        Assert.Equal("gap", (string?)result["stopReason"]);
        Assert.Contains("<svg", await rig.OutputAsync(id, "report.html"));
    }

    [Fact]
    public async Task ASweepOfTheSmallDesignAgreesOnWhatIsInBothPlans()
    {
        using var disk = new Scratch();
        var request = new JsonObject
        {
            ["kind"] = "sweep",
            ["study"] = SmallDesign,
            ["vary"] = new JsonObject { ["stormsPerYear"] = new JsonArray(0.5, 0.02) },
        };
        var id = await Rig.SubmitAsync(
            Submission.FromDisk(disk.Write("sweep.json", request.ToJsonString()), StudyKinds.BuiltIn)
        );

        var result = await Rig.ResultAsync(id);

        Assert.Equal(Optimum, (double)result["members"]![0]!["objective"]!, 0.01);
        var (often, seldom) = (
            Items((await Rig.ResultAsync($"{id}~1"))["plan"]!),
            Items((await Rig.ResultAsync($"{id}~2"))["plan"]!)
        );
        Assert.NotEqual(often, seldom);
        Assert.Equal(often.Intersect(seldom), Items(result["agreed"]!));

        static List<string> Items(JsonNode plan) =>
            [
                .. plan.AsObject()
                    .SelectMany(list => list.Value!.AsArray().Select(item => list.Key + item!.ToJsonString()))
                    .Order(),
            ];
    }

    [Fact]
    public async Task CancelStopsTheSolversAndKeepsThePlan()
    {
        var sample = StudyBundle.FromFiles(Starter.Files("design"));
        var request = sample.ReadRequest();
        request["solve"] = new JsonObject { ["gap"] = 0, ["timeLimitSeconds"] = 86_400 };
        var id = await Rig.SubmitAsync(
            Submission.FromBundle(
                sample with
                {
                    RequestFile = InputFile.FromText("study.json", request.ToJsonString()),
                },
                StudyKinds.BuiltIn
            )
        );
        var seen = await Rig.UntilAsync(id, study => study.Standing.Objective is not null || study.IsFinished);

        await Rig.Get<StudyControl>().CancelAsync(id, Token);

        var result = await Rig.ResultAsync(id);
        Assert.Equal(
            (StudyStatus.Cancelled, "cancelled"),
            ((await Rig.FinishedAsync(id)).Status, (string?)result["stopReason"])
        );
        Assert.InRange((double)result["objective"]!, 0, seen.Standing.Objective!.Value * (1 + 1e-9));
        Assert.Contains("headline\">Cut short: the study was cancelled.", await Rig.OutputAsync(id, "report.html"));

        // Resumed, and cancelled again as soon as it runs, it keeps what it had.
        await Rig.Get<StudyControl>().ResumeAsync(id, Token);
        await Rig.UntilAsync(id, study => study.Status == StudyStatus.Running);
        await Rig.Get<StudyControl>().CancelAsync(id, Token);

        var again = await Rig.ResultAsync(id);
        Assert.True(JsonNode.DeepEquals(result["plan"], again["request"]!["plan"]));
        Assert.InRange((double)again["objective"]!, 0, (double)result["objective"]! * (1 + 1e-9));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFeedersRedirectMayNotLeaveTheUpload(bool absolute)
    {
        var outside = TestPaths.Case("small-design/feeder.dss");
        var path = absolute ? outside : Path.GetRelativePath(Environment.CurrentDirectory, outside);

        Assert.Contains(
            "leaves the upload",
            Refusal("""{ "kind": "design", "feeder": "master.dss" }""", $"Redirect \"{path}\"")
        );
    }

    [Fact]
    public void TooManyScenariosAreRefused() =>
        Assert.Contains(
            "$.scenarios.count: Must be at least 1 and at most 10,000",
            Refusal(
                """{ "kind": "design", "feeder": "master.dss", "scenarios": { "count": 10001 } }""",
                File.ReadAllText(TestPaths.Case("small-design/feeder.dss"))
            )
        );

    private static string Refusal(string request, string feeder) =>
        Assert
            .Throws<InputException>(() =>
                Submission.FromBundle(
                    StudyBundle.FromZip(Zips.Of(("study.json", request), ("master.dss", feeder))),
                    StudyKinds.BuiltIn
                )
            )
            .Message;
}
