using Microsoft.DurableTask;
using Stormline.Pipeline.Orchestration;
using Stormline.Pipeline.Storage;

namespace Stormline.Pipeline.Activities;

/// <summary>Marks a study as failed. Its working values stay, so that it can be resumed.</summary>
internal sealed class FailActivity(ActivityRunner runner, StudyEnding ending) : TaskActivity<StudyFailure, Reply<bool>>
{
    public override Task<Reply<bool>> RunAsync(TaskActivityContext context, StudyFailure input) =>
        runner.RunAsync(context, input.Run, watch =>
            ending.EndAsync(watch, row =>
                row.Ended(StudyStatus.Failed, input.Reason) with
                {
                    HasOutputs = false,
                    IsHopeless = input.IsHopeless,
                }
            )
        );
}
