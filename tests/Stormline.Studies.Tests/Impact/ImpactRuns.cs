using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Impact;
using Stormline.Studies.Requests;
using Stormline.Studies.Running;
using Stormline.Studies.Starters;
using Stormline.Studies.Tests.Support;

namespace Stormline.Studies.Tests.Impact;

/// <summary>The impact starter with some of its fields replaced, and a small record of invented storms.</summary>
internal static class ImpactRuns
{
    public const string Replay = """
        "observed": "observed.csv", "crews": { "perThousandCustomers": 1 },
        "scenarios": { "forecast": "tracks.txt", "count": 15 }
        """;

    public const string Columns = "storm,place,latitude,longitude,customers,peak_out,hours_to_tenth\n";

    /// <summary>Three storms that run north along 90° W, each stronger than the last.</summary>
    public static (string Path, string Text) Tracks { get; } =
        (
            "tracks.txt",
            string.Concat(
                from storm in Enumerable.Range(1, 3)
                from line in Enumerable
                    .Range(0, 4)
                    .Select(fix => $"20300910, {6 * fix:00}00, , HU, {27 + fix}.0N, 90.0W, {50 + (15 * storm)}, -999\n")
                    .Prepend($"AL0{storm}2030, STORM{storm}, 4\n")
                select line
            )
        );

    public static IStudy Load(string fields, params (string Path, string Text)[] more)
    {
        var files = new UploadedFiles([
            .. Starter.Files("impact"),
            .. more.Append(Tracks).Select(file => InputFile.FromText(file.Path, file.Text)),
        ]);
        var json = RequestReader.Parse(files.Open("study.json", "test"));
        foreach (var (field, value) in JsonNode.Parse($"{{ {fields} }}")!.AsObject())
        {
            json[field] = value?.DeepClone();
            if (value is null)
            {
                json.Remove(field);
            }
        }

        return ImpactStudy.Load(RequestReader.Parse(InputFile.FromText("study.json", $"{json}")), files);
    }

    public static ImpactResult Run(string fields, params (string Path, string Text)[] more) =>
        (ImpactResult)StudyDriver.Run(Load(fields, more)).Result;
}
