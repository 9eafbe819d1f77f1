using Microsoft.DurableTask;
using Stormline.Pipeline.Activities;
using Stormline.Pipeline.Orchestration;
using Stormline.Studies.Restoration;

namespace Stormline.Pipeline.Live;

/// <summary>Issues a live restoration's next instruction, if its observation has come or is overdue.</summary>
internal sealed class InstructActivity(ActivityRunner runner, LoadedStudies studies, TimeProvider clock)
    : TaskActivity<LivePosition, Reply<LiveWait>>
{
    public override Task<Reply<LiveWait>> RunAsync(TaskActivityContext context, LivePosition input) =>
        runner.RunAsync(context, input.Run, async watch =>
            watch.Study.CancelRequested
                ? new LiveWait(null)
                : await studies.UseAsync(
                    input.Run.Key,
                    input.Origin,
                    (study, store) =>
                        new LiveWait(
                            ((RestorationStudy)study).Live(store)!.Advance(clock, watch.Abandoned)?.ObservationDue
                        ),
                    watch.Abandoned
                )
        );
}
