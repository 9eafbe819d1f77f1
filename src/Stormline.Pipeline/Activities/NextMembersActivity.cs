using Microsoft.DurableTask;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Orchestration;
using Stormline.Pipeline.Storage;
using Stormline.Studies.Sweep;

namespace Stormline.Pipeline.Activities;

/// <summary>
/// Gives a sweep its next batch of unfinished members. The first batch also lists them all in the index.
/// </summary>
internal sealed class NextMembersActivity(ActivityRunner runner, LoadedStudies studies, StudyIndex index)
    : TaskActivity<SweepPosition, Reply<MemberBatch>>
{
    // Lanes stand idle at the end of a batch, so a batch holds many members for each.
    private const int MembersPerLane = 25;
    private const int LargestBatch = 400;

    public override Task<Reply<MemberBatch>> RunAsync(TaskActivityContext context, SweepPosition input) =>
        runner.RunAsync(context, input.Run, async watch =>
        {
            var sweep = await studies.SweepAsync(input.Run.Key);
            var members = await ListAsync(watch.Study, sweep, watch.Abandoned);
            var row = await watch.UpdateAsync(row =>
                row with
                {
                    Status = StudyStatus.Running,
                    Stage = "running members",
                    Members = MemberCounts.Of(members),
                }
            );
            var lanes = sweep.Request.MaxConcurrent;
            if (row is { CancelRequested: true })
            {
                await StudyControl.CancelMembersAsync(index, row.Key, watch.Abandoned);
                members = await index.MembersAsync(row.Key, watch.Abandoned);
            }

            // The same batch gives the same attempt, so running this twice changes nothing.
            var attempt = $"{input.Run.Attempt}-{input.Batch}";
            var batch = new List<StudyPosition>();
            var size = row is null ? 0 : Math.Min(MembersPerLane * lanes, LargestBatch);
            foreach (var member in members.Where(member => !member.IsFinished).Take(size))
            {
                var claimed = await index.UpdateAsync(
                    member.Key,
                    found => found.IsFinished ? null : found with { Attempt = attempt },
                    watch.Abandoned
                );
                batch.AddRange(claimed is null ? [] : [StudyPosition.Of(claimed)]);
            }

            return new MemberBatch(batch, lanes);
        });

    private async Task<List<StudyRecord>> ListAsync(StudyRecord row, SweepStudy sweep, CancellationToken cancellation)
    {
        var members = await index.MembersAsync(row.Key, cancellation);
        if (members.Count == sweep.Count)
        {
            return members;
        }

        await index.AddMembersAsync(
            Enumerable
                .Range(1, sweep.Count)
                .Select(member => new StudyRecord
                {
                    Id = StudyKey.MemberId(row.Id, member),
                    Key = StudyKey.OfMember(row.Key, member),
                    Kind = sweep.MemberKind.ToLowerInvariant(),
                    Name = Label(sweep, member),
                    ContentHash = row.ContentHash,
                    Created = row.Created,
                    Updated = row.Updated,
                }),
            cancellation
        );
        return await index.MembersAsync(row.Key, cancellation);
    }

    private static string Label(SweepStudy sweep, int member)
    {
        const int Longest = 500;
        var label = string.Join(
            ", ",
            sweep.Parameters(member).Select(field => $"{field.Key} = {field.Value?.ToJsonString()}")
        );
        return label[..Math.Min(label.Length, Longest)];
    }
}
