using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Catalog;
using Stormline.Studies.Requests;
using Stormline.Studies.Running;

namespace Stormline.Studies;

/// <summary>A study's request on disk, such as <c>study.json</c>. The <c>stormline</c> tool runs it.</summary>
public static class StudyFile
{
    /// <summary>Checks a request of any kind, and every file that it names, without solving.</summary>
    /// <returns>Its faults. Empty when it is valid.</returns>
    public static IReadOnlyList<InputError> Validate(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var files = new DiskFiles(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
        try
        {
            var request = RequestReader.Parse(files.Open(Path.GetFileName(path), path));
            new RequestChecker(Load).Check(request, files);
            return [];
        }
        catch (InputException exception)
        {
            return exception.Errors;
        }
    }

    private static IStudy Load(JsonObject request, InputFiles files) =>
        StudyCatalog.Find(StudyCatalog.KindOf(request, StudyCatalog.Kinds), "$.kind").Load!(request, files);
}
