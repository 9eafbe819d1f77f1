using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Design;
using Stormline.Studies.Requests;
using Stormline.Studies.Tests.Support;

namespace Stormline.Studies.Tests.Design;

internal static class DesignRuns
{
    /// <param name="overrides">JSON whose top-level fields replace the request's.</param>
    public static DesignStudy Load(InputFiles files, string overrides = "{}", string request = "study.json")
    {
        var json = RequestReader.Parse(files.Open(request, "test"));
        foreach (var (field, value) in JsonNode.Parse(overrides)!.AsObject())
        {
            json[field] = value?.DeepClone();
        }

        return DesignStudy.Load(RequestReader.Parse(InputFile.FromText(request, json.ToJsonString())), files);
    }

    public static DesignResult Run(InputFiles files, string overrides = "{}", string request = "study.json")
    {
        using var study = Load(files, overrides, request);
        return (DesignResult)StudyDriver.Run(study).Result;
    }
}
