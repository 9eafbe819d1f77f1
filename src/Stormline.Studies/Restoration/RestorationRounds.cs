using Stormline.Studies.Restoration.Forecasts;
using static Stormline.Studies.Restoration.RestorationStudy;

namespace Stormline.Studies.Restoration;

/// <summary>Cuts the work that is left into the pieces of a round, which has so many seconds.</summary>
internal sealed class RestorationRounds(RestorationProblem problem)
{
    private const int MostBatches = 40;
    private const double ShortestRoundSeconds = 1;

    public List<Piece> Trials(Found found, double seconds, bool isFirst)
    {
        var candidates = new CrossValidation(problem).Candidates().ToList();
        var untried = candidates.Except(found.Trials.Select(trial => trial.Candidate));
        var until = DateTimeOffset.UtcNow.AddSeconds(seconds);

        // A study needs a forecast, so the plainest one takes as long as it must.
        return isFirst || seconds >= ShortestRoundSeconds
                ? [.. untried.Select(one => new Piece(one) { Until = one == Plainest() ? null : until })]
            : found.Trials.Count == 0 ? [new Piece(Plainest())]
            : [];

        Candidate Plainest() => candidates[0] with { Components = 1 };
    }

    public List<Piece> Batches(Found found, double seconds)
    {
        var (days, needsADay) = (DaysLeft(found), found.Played.Count == 0);
        if (days.Count == 0 || (seconds < ShortestRoundSeconds && !needsADay))
        {
            return [];
        }

        // Even a piece that comes too late takes a moment. Steps of the golden ratio spread any first few days evenly.
        var batches = (int)Math.Clamp(seconds, 1, MostBatches);
        var until = DateTimeOffset.UtcNow.AddSeconds(seconds);
        return
        [
            .. days.Index()
                .OrderBy(day => ((day.Index * 0.618034) + 0.5) % 1)
                .Select(day => day.Item)
                .Chunk(((days.Count - 1) / batches) + 1)
                .Select(batch => new Piece(Days: batch) { Until = until })
                .Select((piece, index) => needsADay && index == 0 ? piece with { FirstDaySeconds = seconds } : piece),
        ];
    }

    public List<int> DaysLeft(Found found) =>
        [.. problem.History.Spread(problem.Request.Backtest.Days).Except(found.Played.Select(day => day.Day))];
}
