using System.Globalization;
using MathNet.Numerics.Statistics;

namespace Stormline.Studies.Impact.Records;

/// <summary>
/// Fits three values to a record, each by a search of a grid. The trees' median makes the mean share out nearest to the
/// record's, the severity's spread makes the band hold four places in five, and the crews make the median time to
/// restore right.
/// </summary>
internal sealed class RecordFit
{
    private const int LeastStormsForSpread = 3;
    private const int Severities = 15;
    private const double BandRank = 1.2816;
    private const double BandHolds = 0.8;

    // Some places lie outside any band, so a wider one must earn its width: two more places in 100 for each 0.1.
    private const double PriceOfSpread = 0.2;

    private readonly Ladder ladder;
    private readonly double dispersion;
    private readonly FittedValues given;
    private readonly bool fitsCrews;
    private readonly List<PastOutage> record;
    private readonly double[] ranks = Replayer.Ranks(Severities);
    private readonly double[] mediansMph;
    private readonly double[] spreads;

    // By storm, and then by spread and median. A fit to some storms only adds theirs up.
    private readonly Dictionary<string, Score[,]> scores;

    public RecordFit(ImpactRequest request, FittedValues given, Ladder ladder, IEnumerable<PastOutage> record)
    {
        (this.ladder, this.given, dispersion) = (ladder, given, request.Poles.TreeFalls.Dispersion);
        this.record = [.. record.Where(past => past.Observed.Customers > 0)];
        fitsCrews = request.Crews!.Own is null;

        // The request's own value comes first and the nearest next, so that it stays where the record says nothing.
        mediansMph =
        [
            .. Enumerable
                .Range(-100, 201)
                .OrderBy(Math.Abs)
                .Select(step => step == 0 ? given.MedianMph : Rounded(given.MedianMph * Math.Pow(1.01, step)))
                .Where(mph => mph is >= 1 and <= 10_000),
        ];
        spreads = [given.SeveritySpread, .. Enumerable.Range(1, 25).Select(step => step / 50.0)];
        scores = this
            .record.GroupBy(past => past.Observed.Storm)
            .ToDictionary(storm => storm.Key, storm => Scores([.. storm]));
    }

    public IReadOnlyCollection<string> Storms => scores.Keys;

    /// <param name="leftOut">A storm whose rows are not used.</param>
    public FittedValues Fit(string? leftOut = null)
    {
        var used = scores.Where(storm => storm.Key != leftOut).Select(storm => storm.Value).ToList();
        var rows = record.FindAll(past => past.Observed.Storm != leftOut);
        double places = Math.Max(1, rows.Count(past => past.Wind.PeakGustMph > 0));
        var (spread, median) = Enumerable
            .Range(0, used.Count < LeastStormsForSpread ? 1 : spreads.Length)
            .Select(spread => (Spread: spread, Median: BestMedian(spread)))
            .MinBy(pair =>
                Math.Abs((used.Sum(score => score[pair.Spread, pair.Median].Held) / places) - BandHolds)
                + (PriceOfSpread * spreads[pair.Spread])
            );
        var trees = given with { MedianMph = mediansMph[median], SeveritySpread = spreads[spread] };
        var timed = rows.FindAll(past => past.Observed is { HoursToTenth: not null, PeakOut: > 0 });
        return fitsCrews && timed.Count > 0 ? trees with { PerThousandCustomers = CrewRate(timed, trees) } : trees;

        int BestMedian(int spread) =>
            Enumerable
                .Range(0, mediansMph.Length)
                .MinBy(median => used.Sum(score => score[spread, median].SquaredError));
    }

    private static double Rounded(double value) =>
        double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    // The ladder's shares are means, and never quite 0 where nearly every draw is.
    private static bool Holds(double low, double high, double share) => low <= share + 1e-3 && share <= high;

    private double LevelOf(PastOutage past, double medianMph) =>
        Math.Log(past.Wind.PeakGustMph / medianMph) / dispersion;

    private Score[,] Scores(List<PastOutage> storm)
    {
        var table = new Score[spreads.Length, mediansMph.Length];
        foreach (var past in storm.Where(past => past.Wind.PeakGustMph > 0))
        {
            var (observed, gust) = (past.Observed.PeakOutShare, past.Wind.PeakGustMph);
            foreach (var (median, mph) in mediansMph.Index())
            {
                var level = LevelOf(past, mph);
                for (var spread = 0; spread < spreads.Length; spread++)
                {
                    var width = spreads[spread] / dispersion;
                    var mean = ranks.Average(rank => ladder.ShareAt(level + (width * rank), gust));
                    table[spread, median].SquaredError += Math.Pow(mean - observed, 2);
                    var low = ladder.ShareAt(level - (width * BandRank), gust);
                    var high = ladder.ShareAt(level + (width * BandRank), gust);
                    table[spread, median].Held += Holds(low, high, observed) ? 1 : 0;
                }
            }
        }

        return table;
    }

    private double CrewRate(List<PastOutage> timed, FittedValues trees)
    {
        const int StepsInDoubling = 32;
        var observed = timed.Select(past => past.Observed.HoursToTenth).Median();
        var width = trees.SeveritySpread / dispersion;
        var logRatios = Enumerable
            .Range(0, Ladder.CrewRates.Count)
            .Select(rate => timed.Select(past => MeanHours(past, rate)))
            .Select(hours => Math.Log((1 + hours.Median()) / (1 + observed)))
            .ToList();
        var best = Enumerable
            .Range(0, (logRatios.Count - 1) * StepsInDoubling)
            .Select(step => (double)step / StepsInDoubling)
            .MinBy(at => Math.Abs(double.Lerp(logRatios[(int)at], logRatios[(int)at + 1], at % 1)));
        return logRatios.Distinct().Count() == 1
            ? given.PerThousandCustomers
            : Rounded(Ladder.CrewRates[0] * Math.Pow(2, best));

        double MeanHours(PastOutage past, int rate) =>
            ranks.Average(rank =>
                ladder.HoursToTenthAt(LevelOf(past, trees.MedianMph) + (width * rank), past.Wind.PeakGustMph, rate)
            );
    }

    /// <param name="Held">How many places lie in their band.</param>
    private record struct Score(double SquaredError, int Held);
}
