using Stormline.Inputs;
using Stormline.Studies.Catalog;
using Stormline.Studies.Requests;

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
            new RequestChecker(StudyCatalog.BuiltIn).Check(request, files);
            return [];
        }
        catch (InputException exception)
        {
            return exception.Errors;
        }
    }
}
