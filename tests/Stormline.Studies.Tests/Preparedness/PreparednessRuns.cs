using System.Text.Json;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Preparedness.Review;
using Stormline.Studies.Requests;
using Stormline.Studies.Tests.Support;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Preparedness;

internal static class PreparednessRuns
{
    public static InputFiles Small => new DiskFiles(TestPaths.Case("small-preparedness"));

    /// <param name="overrides">JSON whose top-level fields replace the request's.</param>
    public static PreparednessCase Read(InputFiles files, string overrides = "{}", string request = "study.json")
    {
        var json = RequestReader.Parse(files.Open(request, "test"));
        foreach (var (field, value) in JsonNode.Parse(overrides)!.AsObject())
        {
            json[field] = value?.DeepClone();
        }

        return PreparednessCase.Read(RequestReader.Parse(InputFile.FromText(request, json.ToJsonString())), files);
    }

    /// <summary>Runs a study, and replays every schedule that it returns.</summary>
    public static PreparednessResult Run(
        InputFiles files,
        string overrides = "{}",
        string request = "study.json",
        int? cancelAfterRound = null
    )
    {
        var input = Read(files, overrides, request);
        using var study = new PreparednessStudy(input);
        var output = StudyDriver.Run(study, cancelAfterRound: cancelAfterRound);
        var result = (PreparednessResult)output.Result;
        var schedules = JsonNode
            .Parse(output.Files.Single(file => file.Name == "schedules.json").Text)!["schedules"]
            .Deserialize<List<StormSchedule>>(StudyJson.Options)!;
        Assert.Equal(input.Storms.Count, schedules.Count);
        foreach (var (number, outcome) in result.Scenarios.Index())
        {
            var replay = new Replay(input.Feeder, result, input.Storms.Draw(number), input.Rules.Priorities);
            var loss = replay.Walk(schedules.Single(schedule => schedule.Scenario == outcome.Name));
            Assert.Equal(loss, outcome.Loss.Total, 1e-3 + (1e-8 * loss));
        }

        return result;
    }

    /// <summary>The small case's files, with others added or replaced.</summary>
    public static InputFiles SmallWith(params (string Name, string Text)[] others) =>
        Files([
            .. others
                .Concat(
                    Directory
                        .GetFiles(TestPaths.Case("small-preparedness"))
                        .Select(path => (Path.GetFileName(path), File.ReadAllText(path)))
                )
                .DistinctBy(file => file.Item1),
        ]);

    public static InputFiles Files(params (string Name, string Text)[] files) =>
        new UploadedFiles([.. files.Select(file => InputFile.FromText(file.Name, file.Text))]);
}
