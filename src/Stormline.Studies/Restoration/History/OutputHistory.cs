using Stormline.Inputs;
using static System.FormattableString;

namespace Stormline.Studies.Restoration.History;

/// <summary>What the units gave during the outage's hours of one past day.</summary>
/// <param name="Shares">Of each unit's rating: all units in the first step, then all in the second, and so on.</param>
internal sealed record PastDay(DateOnly Date, double[] Shares);

/// <summary>The history, cut into the days to learn from and the unseen days to test on.</summary>
/// <param name="TrainingDays">The calendar days that <paramref name="Training"/> was taken from.</param>
internal sealed record OutputHistory(
    IReadOnlyList<PastDay> Training,
    IReadOnlyList<PastDay> Unseen,
    int TrainingDays,
    IReadOnlyList<string> Warnings
)
{
    public const int LeastTrainingDays = 30;

    private const string TrainingPlace = "$.history.trainingDays";

    public static OutputHistory Cut(
        HistoryFile file,
        RestorationRequest request,
        IReadOnlyList<RenewableOptions> units,
        Timeline timeline
    )
    {
        if (file.Interval > timeline.Step * 1.01)
        {
            throw new InputException(
                "$.stepHours",
                Invariant($"The history has a row every {file.Interval.TotalHours:0.###} h, ")
                    + "so it cannot show how output varies in a shorter step."
            );
        }

        var calendarDays = (file.Dates[^1] - file.Dates[0]).Days + 1;
        if (calendarDays > 100 * file.Dates.Count)
        {
            throw new InputException(
                "$.history.file",
                Invariant($"Its {file.Dates.Count:#,0} days run from {file.Dates[0]:yyyy-MM-dd} ")
                    + Invariant($"to {file.Dates[^1]:yyyy-MM-dd}. Look for a mistyped year.")
            );
        }

        var trainingDays = request.History.TrainingDays ?? (request.Live is null ? calendarDays * 3 / 4 : calendarDays);
        var firstUnseen = file.Dates[0].AddDays(Math.Min(trainingDays, calendarDays));
        var warnings = new List<string>(file.Warnings);
        var scales = units
            .Select(unit => ColumnScale.Of(unit, file.Columns[unit.Column], firstUnseen, request.History, warnings))
            .ToList();

        var longestBridge = file.Interval + TimeSpan.FromHours(request.History.MaxGapHours);
        var days = new List<PastDay>();
        var bridged = 0;
        foreach (var date in file.Dates)
        {
            var cells = Enumerable
                .Range(0, timeline.Steps)
                .Select(step => date + timeline.StartOf(step))
                .SelectMany(from => units.Select(unit => Cell(file.Columns[unit.Column], from)))
                .ToList();
            if (cells.TrueForAll(cell => cell.Value is not null))
            {
                bridged += cells.Count(cell => cell.Bridged);
                var shares = cells.Select((cell, i) => scales[i % units.Count].ShareOf(cell.Value!.Value));
                days.Add(new PastDay(DateOnly.FromDateTime(date), [.. shares]));
            }
        }

        // An outage that would run past the end of the file is no gap in it.
        var daysAfterFirst = (int)Math.Ceiling(timeline.StartOf(timeline.Steps).TotalDays) - 1;
        var possibleDays = Math.Max(days.Count, calendarDays - daysAfterFirst);
        if (bridged > 0 || days.Count < possibleDays)
        {
            warnings.Add(
                Invariant($"Gaps in the history: {bridged:#,0} values were bridged, and ")
                    + Invariant($"{possibleDays - days.Count:#,0} of {possibleDays:#,0} days were left out.")
            );
        }

        // An outage of over a day overlaps the next one, and no unseen hour may be learnt from.
        var cut = DateOnly.FromDateTime(firstUnseen);
        var unseen = days.FindAll(day => day.Date >= cut);
        var overlap = unseen.Count == 0 ? 0 : (int)Math.Ceiling((timeline.Step * timeline.Steps).TotalDays) - 1;
        var history = new OutputHistory(
            days.FindAll(day => day.Date.AddDays(overlap) < cut),
            unseen,
            trainingDays,
            warnings
        );
        history.Check(request, calendarDays);
        return history;

        (double? Value, bool Bridged) Cell(Series series, DateTime from) =>
            series.Mean(from, from + timeline.Step) is { } mean
                ? (series.LongestSilence(from, from + timeline.Step) <= longestBridge ? mean : null, false)
                : (series.Bridged(from + ((timeline.Step - file.Interval) / 2), longestBridge), true);
    }

    /// <summary>Up to this many unseen days, spread evenly.</summary>
    public IReadOnlyList<int> Spread(int count)
    {
        count = Math.Min(count, Unseen.Count);
        return [.. Enumerable.Range(0, count).Select(i => (int)((i + 0.5) * Unseen.Count / count))];
    }

    private void Check(RestorationRequest request, int calendarDays)
    {
        if (Training.Count < LeastTrainingDays)
        {
            throw new InputException(
                calendarDays > TrainingDays && request.History.TrainingDays < LeastTrainingDays
                    ? TrainingPlace
                    : "$.history.file",
                Invariant($"There is too little history: training needs {LeastTrainingDays} days with every column ")
                    + "filled through the outage's hours, "
                    + Invariant($"and the first {Math.Min(TrainingDays, calendarDays):#,0} of the file's ")
                    + Invariant($"{calendarDays:#,0} days have {Training.Count}.")
            );
        }

        if (Unseen.Count == 0 && request.Live is null)
        {
            throw new InputException(
                TrainingPlace,
                Invariant($"There is too little history: of its {calendarDays:#,0} days, ")
                    + Invariant($"no whole one is left to test on after the first {TrainingDays:#,0}.")
            );
        }
    }
}
