using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.DurableTask;
using Stormline.Optimization.Progress;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Orchestration;
using Stormline.Pipeline.Storage;
using Stormline.Studies;
using Stormline.Studies.Results;
using Stormline.Studies.Running;

namespace Stormline.Pipeline.Activities;

/// <summary>Writes a study's result, report and tables, and drops its working values.</summary>
internal sealed class FinishActivity(
    ActivityRunner runner,
    LoadedStudies studies,
    StudyKinds kinds,
    StudyBlobs blobs,
    StudyTables tables,
    StudyEnding ending,
    IWorkerHost host
) : TaskActivity<StudyPosition, Reply<bool>>
{
    public override Task<Reply<bool>> RunAsync(TaskActivityContext context, StudyPosition input) =>
        runner.RunAsync(context, input.Run, input.At.Format, async watch =>
        {
            var (run, at, unsaved) = input;
            await tables.AddIterationsAsync(run.Key, unsaved, watch.Abandoned);
            var facts = new RoundFacts(at.Standing, at.Stop, host.Slots, host.LongestWorkSeconds);
            var output = await studies.UseAsync(
                run.Key,
                at.Origin,
                (study, store) => study.Finish(at.Round, facts, store),
                watch.Abandoned
            );
            var standing = output is null ? at.Standing : await WriteAsync(input, output, watch.Abandoned);
            var status =
                at.Stop == StopReason.Cancelled || output is null ? StudyStatus.Cancelled : StudyStatus.Completed;
            var ended = await ending.EndAsync(watch, row =>
                row.Ended(status) with
                {
                    Standing = standing,
                    Usage = at.Usage,
                    HasOutputs = output is not null,
                    Checkpoint = null,
                }
            );
            if (ended)
            {
                studies.Forget(run.Key, at.Origin);
                await blobs.Work(run.Key, at.Origin).DeleteIfExistsAsync(cancellationToken: CancellationToken.None);
            }

            return ended;
        });

    /// <returns>The standing as the result states it.</returns>
    private async Task<Standing> WriteAsync(StudyPosition position, StudyOutput output, CancellationToken abandoned)
    {
        var (run, at, _) = position;
        var history = await tables.IterationsAsync(run.Key, at.Standing.Iteration, abandoned);
        var iterations = history.ConvertAll(row => new IterationPoint(row.Seconds, row.Objective, row.Bound));
        var result = output.Result.Stamped(run.Id, at.Usage, iterations);
        var json = JsonSerializer.SerializeToNode(result, result.GetType(), StudyJson.Options)!.AsObject();
        var standing = at.Standing with { Objective = result.Objective, Bound = json["bound"]?.GetValue<double>() };
        if (standing.Gaps?.Fault(standing.Objective, standing.Bound) is { } fault)
        {
            throw new InvalidOperationException(fault);
        }

        var rendered = kinds.Render(result);
        await tables.AddScenariosAsync(run.Key, (json["scenarios"] as JsonArray ?? []).OfType<JsonObject>(), abandoned);
        await blobs.PutOutputsAsync(run.Key, json, [.. rendered, .. output.Files], abandoned);
        return standing;
    }
}
