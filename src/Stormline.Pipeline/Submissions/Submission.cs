using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Pipeline.Kinds;
using Stormline.Studies.Requests;
using Stormline.Studies.Sweep;

namespace Stormline.Pipeline.Submissions;

/// <summary>A study whose request and files have passed every check.</summary>
/// <param name="Sweep">Set when the study is a sweep.</param>
internal sealed record Submission(StudyBundle Bundle, StudyRequest Request, SweepStudy? Sweep)
{
    private const int MostFaultyMembers = 10;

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
            ? submission with { Bundle = new StudyBundle(request, [.. files.Opened]) }
            : throw new InputException(path, $"A study's files may have {Limits.UnpackedBytes / Limits.Megabyte} MB in all.");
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
        var json = bundle.ReadRequest();
        if (!SweepStudy.Kind.Equals(json["kind"]?.ToString(), StringComparison.OrdinalIgnoreCase))
        {
            return new Submission(bundle, CheckStudy(json, files, kinds), null);
        }

        var sweep = SweepStudy.Load(json, files);
        CheckMembers(sweep, kinds);
        return new Submission(bundle, sweep.Request with { Kind = SweepStudy.Kind }, sweep);
    }

    private static StudyRequest CheckStudy(JsonObject json, InputFiles files, StudyKinds kinds)
    {
        var study = kinds.Of(json).Load(json, files);
        (study as IDisposable)?.Dispose();
        return study.Request;
    }

    // A fault that many members share is told once, for the first of them.
    private static void CheckMembers(SweepStudy sweep, StudyKinds kinds)
    {
        var errors = new InputErrors();
        var told = new HashSet<InputError>();
        for (int member = 1, faulty = 0; member <= sweep.Count && faulty < MostFaultyMembers; member++)
        {
            try
            {
                CheckStudy(sweep.MemberRequest(member), sweep.MemberFiles, kinds);
            }
            catch (InputException exception)
            {
                faulty++;
                foreach (var error in exception.Errors.Where(told.Add))
                {
                    errors.Add(error.Place, $"{error.Message} (member {member}: {sweep.Parameters(member).ToJsonString()})");
                }
            }
        }

        errors.ThrowIfAny();
    }
}
