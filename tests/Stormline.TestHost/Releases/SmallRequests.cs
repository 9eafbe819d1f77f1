using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies;
using Stormline.Studies.Catalog;
using Stormline.Studies.Requests;
using Stormline.Studies.Starters;

namespace Stormline.TestHost.Releases;

/// <summary>The starters, cut down to run in seconds, with the options that add fields to their results.</summary>
internal static class SmallRequests
{
    private const int HistoryRows = 60 * 24;

    private static readonly JsonNode Changes = JsonNode.Parse(
        """
        {
          "design": {
            "scenarios": { "count": 3 },
            "candidates": { "poleTypes": ["class2"], "generatorBuses": ["hospital"] },
            "validation": { "freshStorms": 3, "replications": 2, "secondsPerReplication": 1 },
            "solve": { "gap": 0.1, "maxIterations": 6 }
          },
          "preparedness": {
            "scenarios": { "count": 3 },
            "horizonHours": 24,
            "stepHours": 4,
            "validation": { "freshStorms": 3, "alphas": [0] },
            "solve": { "gap": 0.1, "maxIterations": 6 }
          },
          "pickup": {
            "scenarios": { "count": 100, "fresh": 100 },
            "admm": { "maxIterations": 4 },
            "solve": { "gap": 0.1 }
          },
          "islanding": { "battery": { "samples": 100 } },
          "restoration": { "history": { "trainingDays": 50 }, "steps": 3, "backtest": { "days": 2 } },
          "sweep": { "vary": { "stormsPerYear": [0.3, 1], "risk.alpha": [0], "validation.replications": [0] } }
        }
        """
    )!;

    /// <summary><c>KIND.json</c> for each kind, and their files. The sweep varies this <c>design.json</c>.</summary>
    public static IReadOnlyList<InputFile> Files() =>
        [
            .. StudyCatalog
                .BuiltIn.Kinds.SelectMany(kind => Starter.Files(kind).Select(file => CutDown(kind, file)))
                .DistinctBy(file => file.Path),
        ];

    private static InputFile CutDown(string kind, InputFile file) =>
        file.Path switch
        {
            "study.json" => InputFile.FromText($"{kind}.json", Changed(RequestReader.Parse(file), Changes[kind])),
            "history.csv" => InputFile.FromText(file.Path, Head(file.ReadText(), HistoryRows + 1)),
            _ => file,
        };

    private static string Head(string text, int lines) => string.Join('\n', text.Split('\n')[..lines]) + "\n";

    private static string Changed(JsonObject request, JsonNode? changes)
    {
        request.Remove("$schema");
        Overlay(request, changes as JsonObject ?? []);
        return request.ToJsonString(StudyJson.Indented) + "\n";
    }

    private static void Overlay(JsonObject target, JsonObject changes)
    {
        foreach (var (name, value) in changes)
        {
            if (target[name] is JsonObject inner && value is JsonObject innerChanges)
            {
                Overlay(inner, innerChanges);
            }
            else
            {
                target[name] = value?.DeepClone();
            }
        }
    }
}
