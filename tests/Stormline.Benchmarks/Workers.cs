using System.Diagnostics;
using System.Text.Json.Nodes;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Submissions;
using Stormline.TestHost;
using Stormline.TestHost.Support;

namespace Stormline.Benchmarks;

/// <param name="Seconds">From submission to the result, by the study's own time stamps.</param>
/// <param name="PeakMegabytes">The largest working set that any one worker has had.</param>
/// <param name="CpuSeconds">Used by the workers and by Azurite while the study ran.</param>
internal sealed record Measured(JsonNode Result, double Seconds, double PeakMegabytes, double CpuSeconds)
{
    public double SolverSeconds => (double)Result["usage"]!["solverSeconds"]!;
}

/// <summary>Worker processes on a new Azurite, to time studies on.</summary>
internal sealed class Workers(Rig rig, List<Tool> tools) : IAsyncDisposable
{
    public static async Task<Workers> StartAsync(int count, int slots)
    {
        var rig = await Rig.StartAsync(slots: 0);
        var tools = await Task.WhenAll(
            Enumerable
                .Range(0, count)
                .Select(_ =>
                    Tool.StartAsync("worker", "--connection", rig.Connection, "--slots", $"{slots}", "--log", "none")
                )
        );

        // Long enough for each worker to learn of the others.
        await Task.Delay(count > 1 ? 4000 : 0);
        return new Workers(rig, [.. tools]);
    }

    /// <summary>Runs a request, given as an object to serialize. Its paths must be absolute.</summary>
    public async Task<Measured> RunAsync(object request)
    {
        using var disk = new Scratch();
        return await RunFileAsync(disk.Write("study.json", System.Text.Json.JsonSerializer.Serialize(request)));
    }

    public async Task<Measured> RunFileAsync(string path)
    {
        var submission = Submission.FromDisk(path, TestTool.Kinds);
        var cpuBefore = CpuSeconds();
        var study = (await rig.FindAsync(await rig.SubmitAsync(submission)))!;
        var peakBytes = 0L;
        while (!study.IsFinished)
        {
            await Task.Delay(1000);
            tools.ForEach(tool => tool.Process.Refresh());
            peakBytes = Math.Max(peakBytes, tools.Max(tool => tool.Process.PeakWorkingSet64));
            study = (await rig.Get<StudyIndex>().FindAsync(study.Key, CancellationToken.None))!;
        }

        return study is { Status: StudyStatus.Completed, Members: null or { Failed: 0 } }
            ? new Measured(
                await rig.ResultAsync(study.Id),
                (study.Updated - study.Created).TotalSeconds,
                peakBytes / 1e6,
                CpuSeconds() - cpuBefore
            )
            : throw new InvalidOperationException($"The study did not complete in full. {study.Error}");
    }

    public async ValueTask DisposeAsync()
    {
        tools.ForEach(tool => tool.Dispose());
        await rig.DisposeAsync();
    }

    private double CpuSeconds() =>
        tools
            .Select(tool => tool.Process.Id)
            .Append(rig.AzuriteProcessId)
            .Sum(id =>
            {
                using var process = Process.GetProcessById(id);
                return process.TotalProcessorTime.TotalSeconds;
            });
}
