using System.Diagnostics;
using Microsoft.DurableTask;
using Stormline.Pipeline.Orchestration;
using Stormline.Studies.Running;

namespace Stormline.Pipeline.Activities;

/// <summary>Does one piece of a round's work, such as solving a scenario.</summary>
internal sealed class WorkActivity(ActivityRunner runner, LoadedStudies studies)
    : TaskActivity<WorkOrder, Reply<WorkReport>>
{
    public override Task<Reply<WorkReport>> RunAsync(TaskActivityContext context, WorkOrder input) =>
        runner.RunAsync(context, input.Run, input.Format, async watch =>
        {
            // Loading the study and storing the answer count against the time limit too.
            var clock = Stopwatch.StartNew();
            var report = await studies.UseAsync(
                input.Run.Key,
                input.Origin,
                (study, store) => study.Work(input.Round, input.Index, store, watch.StopSolving),
                watch.Abandoned
            );
            return report with { Seconds = Math.Max(report.Seconds, clock.Elapsed.TotalSeconds) };
        });
}
