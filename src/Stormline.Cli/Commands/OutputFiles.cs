using Stormline.Cli.Access;
using Stormline.Pipeline.Storage;

namespace Stormline.Cli.Commands;

/// <summary>
/// Writes a study's outputs into a folder that may also hold the user's own tables. Outputs all carry one time, by
/// which the next run knows them and replaces them.
/// </summary>
internal static class OutputFiles
{
    private const string AsidePrefix = "stormline-";

    public static async Task FetchAsync(IStudies studies, string id, string folder, CancellationToken cancellation)
    {
        var fetched = Directory.CreateTempSubdirectory("stormline-");
        try
        {
            await studies.FetchAsync(id, fetched.FullName, cancellation);
            Directory.CreateDirectory(folder);
            var (earlier, now) = (
                File.GetLastWriteTimeUtc(Path.Combine(folder, StudyBlobs.ResultName)),
                DateTime.UtcNow
            );
            foreach (var file in fetched.GetFiles())
            {
                var path = Path.Combine(folder, file.Name);
                if (IsTheUsers(path, earlier))
                {
                    path = Path.Combine(folder, AsidePrefix + file.Name);
                    await Console.Error.WriteLineAsync($"Kept your {file.Name}. The study's is {path}.");
                }

                file.CopyTo(path, overwrite: true);
                File.SetLastWriteTimeUtc(path, now);
            }
        }
        finally
        {
            fetched.Delete(recursive: true);
        }
    }

    private static bool IsTheUsers(string path, DateTime earlierOutputs) =>
        Path.GetFileName(path) is not (StudyBlobs.ResultName or StudyBlobs.ReportName)
        && File.Exists(path)
        && File.GetLastWriteTimeUtc(path) != earlierOutputs;
}
