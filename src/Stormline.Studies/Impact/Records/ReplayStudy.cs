using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;
using Stormline.Studies.Running;
using static System.FormattableString;

namespace Stormline.Studies.Impact.Records;

/// <summary>Replays the storms of a record at its places. To calibrate, it first climbs a ladder and fits.</summary>
internal sealed class ReplayStudy(ImpactCase input, IReadOnlyList<PastOutage> record)
    : Study<ReplayStudy.State, ReplayStudy.Piece, ReplayStudy.Answer>
{
    private const int LeastPlacesInSlice = 4;
    private const int LeastRungsInSlice = 4;

    private readonly FittedValues given = new(
        input.Request.Poles.TreeFalls.MedianMph,
        input.Request.Poles.TreeFalls.SeveritySpread,
        input.Request.Crews!.PerThousandCustomers
    );

    public override StudyRequest Request => input.Request;

    public override IReadOnlyList<string> Warnings => input.Warnings;

    protected override Step<State, Piece> Next(
        State? state,
        IReadOnlyList<(Piece Work, Answer Answer)> done,
        RoundFacts facts,
        IStudyStore store,
        CancellationToken cancellation
    )
    {
        var seconds = Slice.SecondsLeft(input.Request, facts);
        if (state is null && input.Request.Calibrate)
        {
            var climbs = Slice.Of(Ladder.Rungs, LeastRungsInSlice, seconds / 2, facts);
            return new(new(null, []), "measuring what trees do", climbs.ConvertAll(slice => new Piece(slice, true)));
        }

        if (state is not null && !done[0].Work.Climbs)
        {
            var places = done.SelectMany(pair => pair.Answer.Places);
            return new(state with { Places = [.. places] }, "writing the result", []);
        }

        var rungs = done.SelectMany(pair => pair.Answer.Rungs).OrderBy(rung => rung.Number).ToList();
        var fit = rungs.Count == Ladder.Rungs ? Fit(new Ladder(rungs)) : null;
        var slices = Slice.Of(record.Count, LeastPlacesInSlice, seconds, facts);
        return new(new(fit, []), "replaying past storms", slices.ConvertAll(slice => new Piece(slice, false, fit)));
    }

    protected override Answer Do(Piece work, IStudyStore store, CancellationToken cancellation)
    {
        var numbers = work.Slice.Numbers(cancellation);
        if (work.Climbs)
        {
            // The wind of middling length among the places that lost the most, which are those that tell of crews.
            var shapes = record
                .Where(past => past.Wind.PeakGustMph > 0)
                .OrderByDescending(past => past.Observed.PeakOutShare)
                .Take(Math.Max(1, record.Count / 2))
                .OrderBy(past => past.Wind.Hours)
                .ToList();
            return new([.. numbers.Select(number => Ladder.Climb(input, shapes[shapes.Count / 2].Wind, number))], []);
        }

        var replayer = new Replayer(input);
        return new([], [.. numbers.Select(number => Replay(replayer, number, work.Fit))]);
    }

    protected override string Label(Piece work) => work.Slice.Label(work.Climbs ? "levels of damage" : "places");

    protected override StudyOutput Conclude(State state, RoundFacts facts, IStudyStore store)
    {
        var reached = state.Places.OrderBy(place => place.Number).ToList();
        var byNumber = reached.ToDictionary(place => place.Number, place => place.Impact);
        var places = record.Select((past, number) => byNumber.GetValueOrDefault(number) ?? past.Unreached()).ToList();
        var calibration = state.Fit is { } fit
            ? fit with
            {
                Before = Agreement.Of(reached.Select(place => place.Before).OfType<PlaceImpact>()),
                LeftOut = Agreement.Of(reached.Select(place => place.LeftOut).OfType<PlaceImpact>()),
            }
            : null;
        var shortfalls = new List<string>();
        if (reached.Count < record.Count)
        {
            shortfalls.Add(Invariant($"Only {reached.Count:N0} of {record.Count:N0} places were replayed."));
        }

        if (input.Request.Calibrate && calibration is null)
        {
            shortfalls.Add("Nothing was fitted, and the figures are those of the request's own values.");
        }

        var result = input.ResultOf([.. reached.SelectMany(place => place.Storms)]) with
        {
            CutShort = shortfalls.Count == 0 ? null : facts.Stop ?? StopReason.Time,
            Warnings = [.. shortfalls, .. Warnings],
            Places = places,
            Agreement = Agreement.Of(places),
            Calibration = calibration,
        };
        return new StudyOutput(result, calibration is null ? [] : [calibration.ToFile(input.Request)]);
    }

    private Calibration Fit(Ladder ladder)
    {
        var fit = new RecordFit(input.Request, given, ladder, record);
        var without = fit.Storms.Where(_ => fit.Storms.Count > 1).ToDictionary(storm => storm, fit.Fit);
        return new Calibration(given, fit.Fit(), Before: null, LeftOut: null, without);
    }

    private Replayed Replay(Replayer replayer, int number, Calibration? fit)
    {
        const int MostKept = 25;
        var past = record[number];
        var storms = replayer.Replay(past, fit?.Fitted ?? given).ToList();

        // The figures of all places together need only a few of each one's severities.
        var count = Math.Min(storms.Count, MostKept);
        var kept = Enumerable
            .Range(0, count)
            .Select(index => storms[(int)((index + 0.5) * storms.Count / count)])
            .Select(storm => storm with { Probability = Math.Max(1, past.Observed.Customers) });
        return new Replayed(
            number,
            past.With(storms),
            [.. kept],
            fit is null ? null : past.With([.. replayer.Replay(past, given)]),
            fit?.Without.GetValueOrDefault(past.Observed.Storm) is { } others
                ? past.With([.. replayer.Replay(past, others)])
                : null
        );
    }

    internal sealed record State(Calibration? Fit, IReadOnlyList<Replayed> Places);

    /// <param name="Climbs">Whether its numbers are rungs of the ladder, and not rows of the record.</param>
    internal sealed record Piece(Slice Slice, bool Climbs, Calibration? Fit = null);

    internal sealed record Answer(IReadOnlyList<Rung> Rungs, IReadOnlyList<Replayed> Places);

    /// <param name="Storms">Weighted by the place's customers.</param>
    internal sealed record Replayed(
        int Number,
        PlaceImpact Impact,
        IReadOnlyList<StormImpact> Storms,
        PlaceImpact? Before,
        PlaceImpact? LeftOut
    );
}
