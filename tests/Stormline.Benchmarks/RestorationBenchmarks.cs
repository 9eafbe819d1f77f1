using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Stormline.Api;
using Stormline.Inputs;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Submissions;
using Stormline.Studies.Requests;
using Stormline.Studies.Restoration;
using Stormline.Studies.Restoration.Forecasts;
using Stormline.TestHost;
using Stormline.TestHost.Support;
using Stormline.Testing;

namespace Stormline.Benchmarks;

internal sealed class RestorationRisk : IBenchmark
{
    public const string Germany = "germany-2020-2023-mw.csv";
    public const string Gefcom = "gefcom2014-2012-2013-pu.csv";
    private const int NineMonths = 270;

    private static readonly int[] QuarterStarts = [0, 91, 182, 273];

    public string Name => "restoration-risk";

    public string Summary => "How often renewables fall below a 90% promise on unseen days. The GEFCom times are UTC.";

    public Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable(
            "History",
            "Start",
            "Training from",
            "Training days",
            "Test days",
            "Components",
            "Miss rate"
        );
        Add(table, Germany, "07:00", 1_000);
        Add(table, Gefcom, "21:00", 450);
        Add(table, Gefcom, "07:00", 450);
        foreach (var (file, start) in new[] { (Germany, "07:00"), (Gefcom, "21:00") })
        {
            // Nine months, tested on all that follows, and then only on the season that each nine months leave out.
            Add(table, file, start, NineMonths);
            Array.ForEach(QuarterStarts, firstDay => Add(table, file, start, NineMonths, firstDay, days: 365));
        }

        return Task.FromResult(table);
    }

    /// <summary>The mixture that a study would choose.</summary>
    public static ForecastModel Fit(RestorationProblem problem)
    {
        var validation = new CrossValidation(problem);
        var trials = validation
            .Candidates()
            .Select(candidate => validation.Try(candidate, default))
            .OrderBy(trial => trial.LossKw)
            .ToList();
        return new ForecastModel(validation.FitAll(trials[0].Candidate, default), trials);
    }

    private static void Add(
        MarkdownTable table,
        string file,
        string start,
        int trainingDays,
        int firstDay = 0,
        int days = 10_000
    )
    {
        using var disk = new Scratch();
        var lines = File.ReadAllLines(TestPaths.Shared($"data/renewables/{file}"));
        var history = disk.Write(
            file,
            string.Join('\n', lines.Skip(1 + (24 * firstDay)).Take(24 * days).Prepend(lines[0]))
        );
        var json = PublicMicrogrids.Request();
        (json["start"], json["history"]) = (
            start,
            new JsonObject { ["file"] = history, ["trainingDays"] = trainingDays }
        );
        foreach (var (index, column) in (file == Gefcom ? ["wind1", "wind2", "pv1"] : Array.Empty<string>()).Index())
        {
            json["microgrids"]![index]!["renewables"]![0]!["column"] = column;
        }

        var problem = RestorationProblem.Read(
            RequestReader.Read<RestorationRequest>(json),
            new DiskFiles(disk.Folder),
            new InputErrors()
        );
        var model = Fit(problem);
        table.Add(
            file == Gefcom ? "GEFCom" : "Germany",
            start,
            $"{problem.History.Training[0].Date:yyyy-MM-dd}",
            $"{trainingDays}",
            $"{problem.History.Unseen.Count}",
            $"{model.Mixture.Components.Count}",
            $"{new Forecaster(problem, model).UnseenMissRates().Average():0.0%}"
        );
    }
}

internal sealed class RestorationPolicies : IBenchmark
{
    public string Name => "restoration";

    public string Summary =>
        "The resilience that each policy delivers on the three public microgrids, on one two-slot worker.";

    public async Task<MarkdownTable> RunAsync()
    {
        string[] policies = [.. Enum.GetValues<Policy>().Select(PolicyNames.Name)];
        var table = new MarkdownTable(["Microgrids", .. policies, "Bound", "updated / fixed", "Miss rate", "CPU, s"]);
        await using var workers = await Workers.StartAsync(count: 1, slots: 2);
        foreach (var networked in new[] { true, false })
        {
            var request = PublicMicrogrids.Request();
            request["networked"] = networked;
            var run = await workers.RunAsync(request);
            double Of(string policy, string field = "resilience") => (double)run.Result["policies"]![policy]![field]!;
            table.Add([
                networked ? "networked" : "stand-alone",
                .. policies.Select(policy => $"{Of(policy):F1}"),
                $"{Of("foresight", "bound"):F1}",
                $"{Of("updated") / Of("fixed"):F3}",
                $"{(double)run.Result["forecast"]!["missRate"]!:0.0%}",
                $"{run.CpuSeconds:F0}",
            ]);
        }

        return table;
    }
}

internal sealed class RestorationLive : IBenchmark
{
    private const int Steps = 10;

    public string Name => "restoration-live";

    public string Summary =>
        "From posting an observation to reading the next instruction, for three networked microgrids on Azurite.";

    public async Task<MarkdownTable> RunAsync()
    {
        using var disk = new Scratch();
        await using var rig = await Rig.StartAsync(slots: 2);
        await using var api = await ApiServer.StartAsync(
            rig.Host.Services,
            new IPEndPoint(IPAddress.Loopback, 0),
            null,
            default
        );
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(api.Urls.Single()),
        };
        var request = PublicMicrogrids.Request();
        request["live"] = new JsonObject();
        var submission = Submission.FromDisk(disk.Write("study.json", request.ToJsonString()), TestTool.Kinds);
        var study = $"/api/studies/{(await rig.Get<StudyIntake>().SubmitAsync(submission, null, default)).Id}";
        await rig.Get<Dispatcher>().StartWaitingAsync(default);
        await UntilStepAsync(client, study, 1);

        var table = new MarkdownTable("Instruction", "Seconds");
        for (var step = 1; step < Steps; step++)
        {
            // An orchestration that has gone to sleep, as it has after a real step.
            await Task.Delay(TimeSpan.FromSeconds(2));
            var renewables = new
            {
                wt1 = 600 + (20 * step),
                wt2 = 1_100 - (45 * step),
                pv3 = 45 * step * (Steps + 1 - step),
            };
            var clock = Stopwatch.StartNew();
            (await client.PostAsJsonAsync($"{study}/observations", new { step, renewables })).EnsureSuccessStatusCode();
            await UntilStepAsync(client, study, step + 1);
            table.Add($"{step + 1}", $"{clock.Elapsed.TotalSeconds:F2}");
        }

        return table;
    }

    private static async Task UntilStepAsync(HttpClient client, string study, int step)
    {
        using var limit = new CancellationTokenSource(Eventually.Limit);
        while (true)
        {
            using var response = await client.GetAsync($"{study}/instruction", limit.Token);
            if ((int?)(await response.Content.ReadFromJsonAsync<JsonNode>(limit.Token))!["step"] == step)
            {
                return;
            }

            await Task.Delay(50, limit.Token);
        }
    }
}

internal static class PublicMicrogrids
{
    /// <summary>The public request, with absolute paths.</summary>
    public static JsonObject Request()
    {
        var folder = TestPaths.Shared("studies/microgrids");
        var json = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "restoration.json")))!.AsObject();
        foreach (
            var (owner, field) in json["microgrids"]!
                .AsArray()
                .Select(one => (one!, "loads"))
                .Append((json["history"]!, "file"))
        )
        {
            owner[field] = Path.GetFullPath((string)owner[field]!, folder);
        }

        return json;
    }
}
