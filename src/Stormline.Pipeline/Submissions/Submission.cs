using Stormline.Inputs;
using Stormline.Pipeline.Kinds;
using Stormline.Studies.Catalog;
using Stormline.Studies.Requests;
using Stormline.Studies.Sweep;

namespace Stormline.Pipeline.Submissions;

/// <summary>A study whose request and files have passed every check.</summary>
/// <param name="Sweep">Set when the study is a sweep.</param>
internal sealed record Submission(StudyBundle Bundle, StudyRequest Request, SweepStudy? Sweep)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Checks a request on the user's disk, and bundles the files that it names.</summary>
    public static Submission FromDisk(string path, StudyKinds kinds)
    {
        var (folder, request) = Open(path);
        if (FileZip.IsZip(request.Content.Span))
        {
            return FromBundle(StudyBundle.FromZip(request.Content), kinds);
        }

        var files = new DiskFiles(folder);
        var submission = Check(new StudyBundle(request, []), files, kinds);
        return files.Opened.Sum(file => (long)file.Content.Length) + request.Content.Length <= Limits.UnpackedBytes
            ? submission with
            {
                Bundle = new StudyBundle(request, [.. files.Opened]),
            }
            : throw new InputException(
                path,
                $"A study's files may have {Limits.UnpackedBytes / Limits.Megabyte} MB in all."
            );
    }

    /// <summary>
    /// What to send for a request on the user's disk. One that names stored inputs can only be checked where they are.
    /// </summary>
    public static StudyBundle ToSend(string path, StudyKinds kinds)
    {
        var (_, request) = Open(path);
        var bundle = FileZip.IsZip(request.Content.Span)
            ? StudyBundle.FromZip(request.Content)
            : new StudyBundle(request, []);
        return bundle.ReadRequest()["inputs"] is null ? FromDisk(path, kinds).Bundle : bundle;
    }

    /// <summary>Checks a request against the files of its bundle, and no others.</summary>
    public static Submission FromBundle(StudyBundle bundle, StudyKinds kinds) =>
        Check(bundle, new UploadedFiles(bundle.Files), kinds);

    private static (string Folder, InputFile Request) Open(string path)
    {
        var fullPath = Path.GetFullPath(Directory.Exists(path) ? Path.Combine(path, StudyBundle.RequestName) : path);
        var folder = Path.GetDirectoryName(fullPath)!;
        return (folder, new DiskFiles(folder).Open(Path.GetFileName(fullPath), path));
    }

    private static Submission Check(StudyBundle bundle, InputFiles files, StudyKinds kinds)
    {
        var checker = new RequestChecker(kinds.Catalog);
        var (request, sweep) = checker.Check(bundle.ReadRequest(), files);
        return new Submission(bundle, request, sweep) { Warnings = checker.Warnings };
    }
}
