using System.Text.Json.Nodes;
using Stormline.Cli;
using Stormline.Cli.Local;
using Stormline.Inputs;
using Stormline.Pipeline;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Live;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Submissions;
using Stormline.Studies.Catalog;
using Stormline.Studies.Restoration;
using Stormline.Studies.Running;
using Stormline.Studies.Sweep;
using Stormline.TestHost.Support;

namespace Stormline.TestHost.Releases;

/// <summary>Writes this build's <see cref="Release"/>, by running a study of each kind on a real Azurite.</summary>
internal sealed class ReleaseCapture(Release release, Rig rig)
{
    private const string InputsName = "gull-harbor";

    private static readonly CancellationToken Never = CancellationToken.None;

    public static async Task<int> RunAsync(string folder)
    {
        if (Path.Exists(folder))
        {
            await Console.Error.WriteLineAsync($"'{folder}' exists, and a shipped release's fixtures are final.");
            return ExitCode.BadInput;
        }

        await using var rig = await Rig.StartAsync(slots: 0);
        await new ReleaseCapture(new Release(folder), rig).WriteAsync();
        Console.WriteLine($"Wrote {folder}.");
        return ExitCode.Done;
    }

    private async Task WriteAsync()
    {
        var files = SmallRequests.Files();
        Directory.CreateDirectory(release.Requests);
        Directory.CreateDirectory(release.Results);
        foreach (var file in files)
        {
            await File.WriteAllBytesAsync(Path.Combine(release.Requests, file.Path), file.Content);
        }

        await File.WriteAllLinesAsync(release.Surface, Surface.Lines());
        await FinishEachKindAsync();
        await InterruptEachKindAsync();
        await QueueSweepAsync(files);
        await new StorageArchive(rig.Connection).SaveAsync(release.Storage);
    }

    private async Task FinishEachKindAsync()
    {
        await using var worker = await StartWorkerAsync(StudyKinds.BuiltIn, slots: 2);
        foreach (var kind in StudyCatalog.BuiltIn.Kinds)
        {
            await SubmitAsync(kind, id: kind);
            var study = await rig.FinishedAsync(kind);
            if (study.Status != StudyStatus.Completed)
            {
                throw new InvalidOperationException($"The {kind} study did not complete. {study.Error}");
            }

            await File.WriteAllTextAsync(release.Result(kind), (await rig.ResultAsync(kind)).ToJsonString() + "\n");
        }
    }

    private async Task InterruptEachKindAsync()
    {
        var entries = StudyCatalog.BuiltIn.Entries.Where(entry => entry.Load is not null).ToList();
        using var held = new CountdownEvent(entries.Count);
        var holding = new StudyCatalog([.. entries.Select(entry => entry with { Load = Load })]);

        // Each study that is held keeps a slot.
        await using var worker = await StartWorkerAsync(
            StudyKinds.BuiltIn with
            {
                Catalog = holding,
            },
            entries.Count + 1
        );
        foreach (var entry in entries)
        {
            await SubmitAsync(entry.Kind, Release.UnfinishedId(entry.Kind));
        }

        await Eventually.TrueAsync(() => held.IsSet, "each study to reach its hold");
        await BeginOutageAsync();

        // A live restoration waits by itself.
        IStudy Load(JsonObject request, InputFiles files)
        {
            var study = StudyCatalog.BuiltIn.Load(request, files);
            return request["live"] is null ? new HeldStudy(study, held) : study;
        }
    }

    private async Task BeginOutageAsync()
    {
        var live = rig.Get<LiveControl>();
        await SubmitAsync(RestorationStudy.Kind, Release.LiveId, request =>
        {
            request.Remove("backtest");
            request["live"] = new JsonObject();
        });
        await UntilStepAsync(1);
        await live.ObserveAsync(Release.LiveId, Release.Observation(1), Never);
        await UntilStepAsync(2);

        Task UntilStepAsync(int step) => Eventually.GetAsync(StepAsync, now => now == step, $"instruction {step}");

        async Task<int> StepAsync()
        {
            try
            {
                return (await live.InstructionAsync(Release.LiveId, Never)).Step;
            }
            catch (RefusedException)
            {
                return 0;
            }
        }
    }

    private async Task QueueSweepAsync(IReadOnlyList<InputFile> files)
    {
        var request = JsonNode.Parse(await File.ReadAllTextAsync(release.Request(SweepStudy.Kind)))!;
        request["id"] = Release.UnfinishedId(SweepStudy.Kind);
        request["inputs"] = InputsName;
        await rig.Get<StudyBlobs>().PutNamedInputsAsync(InputsName, FileZip.Write(files), Never);
        await rig.Get<StorageAccount>().Requests.SendMessageAsync(request.ToJsonString(), Never);
    }

    private async Task<LocalHost> StartWorkerAsync(StudyKinds kinds, int slots)
    {
        var worker = await LocalHost.OpenAsync(new HostSettings(rig.Connection, "", slots), kinds, Never);
        await worker.WorkOnEverythingAsync(Never);
        return worker;
    }

    private Task<string> SubmitAsync(string kind, string id, Action<JsonObject>? change = null)
    {
        var bundle = Submission.FromDisk(release.Request(kind), StudyKinds.BuiltIn).Bundle;
        var request = bundle.ReadRequest();
        request["id"] = id;
        change?.Invoke(request);
        var named = bundle with { RequestFile = InputFile.FromText(StudyBundle.RequestName, request.ToJsonString()) };
        return rig.SubmitAsync(Submission.FromBundle(named, StudyKinds.BuiltIn));
    }
}
