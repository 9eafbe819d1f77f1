using System.Collections.Concurrent;
using System.Text.Json;
using Stormline.Optimization.Progress;
using Stormline.Studies.Results;
using Stormline.Studies.Running;

namespace Stormline.Studies.Tests.Support;

/// <summary>
/// Steps a study to its end without storage, for tests of the models. The pipeline's tests use Azurite.
/// </summary>
internal static class StudyDriver
{
    /// <param name="cancelAfterRound">Acts as if the user cancelled once this round was planned.</param>
    public static StudyOutput Run(IStudy study, int slots = 2, int? cancelAfterRound = null)
    {
        var store = new MemoryStore();
        var facts = new RoundFacts(Standing.Start with { Gaps = study.Request.Gaps() }, null, slots, null);
        var usage = new Usage(0, 0);
        var history = new List<IterationPoint>();
        for (var number = 0; ; number++)
        {
            var round = study.Plan(number, facts, store, CancellationToken.None);
            if (round.Work.Count == 0)
            {
                var output = study.Finish(number, facts, store) ?? throw new InvalidOperationException("No result.");
                return output with { Result = output.Result.Stamped("test", usage, history) };
            }

            var cancelled = number >= cancelAfterRound;
            var reports = round
                .Work.Select((_, index) => study.Work(number, index, store, new CancellationToken(cancelled)))
                .ToList();
            var seconds = round.Seconds + reports.Sum(report => report.Seconds);
            usage = usage.Plus(0, 0, reports.Aggregate(round.Mishaps, (sum, report) => sum + report.Mishaps));
            if (round.Tally is { } tally)
            {
                var standing = facts.Standing.After(
                    tally,
                    [.. reports.Select(report => report.Findings).OfType<Findings>()],
                    seconds
                );
                Assert.Null(standing.Fault());
                history.Add(new IterationPoint(standing.Seconds, standing.Objective, standing.Bound));
                facts = facts with
                {
                    Standing = standing,
                    Stop = facts.Stop ?? standing.Verdict(study.Request.StopRule()!),
                };
            }
            else
            {
                facts = facts with { Standing = facts.Standing with { Seconds = facts.Standing.Seconds + seconds } };
            }

            facts = cancelled ? facts with { Stop = StopReason.Cancelled } : facts;
        }
    }

    // Values pass through JSON, as they do in Blob storage.
    internal sealed class MemoryStore : IStudyStore
    {
        private readonly ConcurrentDictionary<string, object> values = [];

        public T? Find<T>(string name)
            where T : class => (T?)values.GetValueOrDefault(name);

        public T Keep<T>(string name, T value)
            where T : class =>
            (T)
                values.GetOrAdd(
                    name,
                    JsonSerializer.Deserialize<T>(
                        JsonSerializer.SerializeToUtf8Bytes(value, StudyJson.Options),
                        StudyJson.Options
                    )!
                );
    }
}
