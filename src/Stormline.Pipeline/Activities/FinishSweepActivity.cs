using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.DurableTask;
using Stormline.Optimization.Progress;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Orchestration;
using Stormline.Pipeline.Storage;
using Stormline.Reports.Sweep;
using Stormline.Studies;
using Stormline.Studies.Results;
using Stormline.Studies.Sweep;

namespace Stormline.Pipeline.Activities;

/// <summary>Compares a sweep's members, and writes its result and report.</summary>
internal sealed class FinishSweepActivity(
    ActivityRunner runner,
    LoadedStudies studies,
    StudyKinds kinds,
    StudyIndex index,
    StudyBlobs blobs,
    StudyEnding ending
) : TaskActivity<StudyRun, Reply<bool>>
{
    // Each is told once, for the first member that has it.
    private const int MostMemberWarnings = 50;

    public override Task<Reply<bool>> RunAsync(TaskActivityContext context, StudyRun input) =>
        runner.RunAsync(context, input, async watch =>
        {
            var members = await index.MembersAsync(input.Key, watch.Abandoned);
            if (members.Any(member => !member.IsFinished))
            {
                // A member was sent back to the queue since the last batch.
                return false;
            }

            var result = await CompareAsync(input.Id, await studies.SweepAsync(input.Key), members, watch.Abandoned);
            await blobs.PutOutputsAsync(input.Key, result, SweepReport.Render(result), watch.Abandoned);
            var counts = MemberCounts.Of(members);
            return await ending.EndAsync(watch, row =>
                Ended(row, counts, members[0]) with
                {
                    Members = counts,
                    Standing = row.Standing with { Objective = result.Objective },
                    Usage = result.Usage,
                    HasOutputs = true,
                    IsHopeless = counts.Failed > 0 && members.Count(member => member.IsHopeless) == counts.Failed,
                }
            );
        });

    private static StudyRecord Ended(StudyRecord row, MemberCounts counts, StudyRecord first) =>
        row.CancelRequested ? row.Ended(StudyStatus.Cancelled)
        : counts.Failed == counts.Total
            ? row.Ended(StudyStatus.Failed, $"Every member failed. {first.Id}: {first.Error}")
        : row.Ended(StudyStatus.Completed);

    private async Task<SweepResult> CompareAsync(
        string id,
        SweepStudy sweep,
        List<StudyRecord> members,
        CancellationToken cancellation
    )
    {
        var completed = members.FindAll(member => member.Status == StudyStatus.Completed);
        var agreement = new PlanAgreement();
        var warnings = members
            .Where(member => member.Status == StudyStatus.Failed)
            .Select(member => $"{member.Id} failed. {member.Error}")
            .ToList();
        var cutShort = new List<StopReason>();
        var told = new HashSet<string>();
        foreach (var member in completed)
        {
            var result = await blobs.FindResultAsync(member.Key, cancellation)
                ?? throw new InvalidOperationException($"{member.Id} has no result.");
            cutShort.AddRange(result["cutShort"].Deserialize<StopReason?>(StudyJson.Options) is { } by ? [by] : []);
            warnings.AddRange(
                (result["warnings"] as JsonArray ?? [])
                    .Select(warning => $"{warning}")
                    .Where(warning => told.Count < MostMemberWarnings && told.Add(warning))
                    .Select(warning => $"{member.Id}: {warning}")
            );
            if (result["plan"] is JsonObject plan)
            {
                agreement.Add(plan);
            }
        }

        if (cutShort.Count > 0)
        {
            warnings.Insert(0, $"{Shortfalls.CutShort(cutShort[0])} So ended {cutShort.Count} of the members.");
        }

        var objectives = completed.ConvertAll(member => member.Standing.Objective);
        var maximises = kinds.Catalog.Find(sweep.MemberKind, "$.study.kind").Maximises;
        return new SweepResult
        {
            Kind = SweepStudy.Kind,
            Id = id,
            MemberKind = members[0].Kind,
            Maximises = maximises,
            Objective = maximises ? objectives.Max() : objectives.Min(),
            CutShort = cutShort.Count > 0 ? cutShort[0] : null,
            Warnings = warnings,
            Members = [.. members.Select(member => Describe(member, sweep))],
            Plans = agreement.Plans,
            Agreed = agreement.Agreed(),
            Investments = agreement.Investments(),
            Usage = members
                .Select(member => member.Usage)
                .Aggregate((sum, usage) => sum.Plus(usage.Activities, usage.SolverSeconds, usage.Mishaps)),
            Request = sweep.Request,
        };
    }

    private static SweepMember Describe(StudyRecord member, SweepStudy sweep)
    {
        var standing = member.Status == StudyStatus.Failed ? null : member.Standing;
        return new SweepMember(
            member.Id,
            sweep.Parameters(StudyKey.MemberNumber(member.Key)!.Value),
            member.Status.Word(),
            standing?.Objective,
            standing?.Bound,
            standing is null ? null : member.Gap,
            member.Error
        );
    }
}
