using Stormline.Pipeline.Activities;
using Stormline.Pipeline.Live;

namespace Stormline.Pipeline.Orchestration;

/// <summary>
/// The orchestrators and activities, for both hosts. Orchestrations in flight replay on new code, so a change to the
/// order of an orchestrator's calls needs a new version in its name.
/// </summary>
internal static class PipelineTasks
{
    public const string Study = "StudyV1";
    public const string Sweep = "SweepV1";
    public const string Plan = "PlanV1";
    public const string Work = "WorkV1";
    public const string Finish = "FinishV1";
    public const string Fail = "FailV1";
    public const string NextMembers = "NextMembersV1";
    public const string FinishSweep = "FinishSweepV1";
    public const string Live = "LiveV1";
    public const string Instruct = "InstructV1";
    public const string WakeEvent = "Wake";

    public static IReadOnlyDictionary<string, Type> Orchestrators { get; } =
        new Dictionary<string, Type>
        {
            [Study] = typeof(StudyOrchestrator),
            [Sweep] = typeof(SweepOrchestrator),
            [Live] = typeof(LiveOrchestrator),
        };

    public static IReadOnlyDictionary<string, Type> Activities { get; } =
        new Dictionary<string, Type>
        {
            [Plan] = typeof(PlanActivity),
            [Work] = typeof(WorkActivity),
            [Finish] = typeof(FinishActivity),
            [Fail] = typeof(FailActivity),
            [NextMembers] = typeof(NextMembersActivity),
            [FinishSweep] = typeof(FinishSweepActivity),
            [Instruct] = typeof(InstructActivity),
        };
}
