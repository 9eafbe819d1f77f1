namespace Stormline.Studies.Restoration.History;

/// <summary>One column's readings in order of time, each for the interval that it starts.</summary>
internal sealed class Series
{
    private readonly DateTime[] times;
    private readonly double[] values;

    /// <summary>Readings of one time are averaged, as for the hour that repeats when summer time ends.</summary>
    public Series(IEnumerable<(DateTime Time, double Value)> readings)
    {
        var byTime = readings
            .GroupBy(reading => reading.Time, reading => reading.Value)
            .OrderBy(same => same.Key)
            .ToList();
        times = [.. byTime.Select(same => same.Key)];
        values = [.. byTime.Select(same => same.Average())];
        Conflicts = byTime.Count(same => same.Min() != same.Max());
    }

    /// <summary>How many times have readings that differ.</summary>
    public int Conflicts { get; }

    /// <summary>Whether the readings rise and never fall, as those of an energy meter do.</summary>
    public bool OnlyRises =>
        values[0] < values[^1] && values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second);

    public double MaximumBefore(DateTime end) => values.Take(FirstFrom(end)).DefaultIfEmpty().Max();

    /// <summary>The level that only one in 200 of the readings above zero passes.</summary>
    public double UsualPeakBefore(DateTime end) =>
        values.Take(FirstFrom(end)).Where(value => value > 0).Order().ToList() is [_, ..] sorted
            ? sorted[(int)(0.995 * (sorted.Count - 1))]
            : 0;

    /// <summary>The mean of the readings from one time until another. Null when there is none.</summary>
    public double? Mean(DateTime from, DateTime until) =>
        (FirstFrom(from), FirstFrom(until)) is var (first, end) && first < end ? values[first..end].Average() : null;

    /// <summary>The longest time without a new reading, from one time until another.</summary>
    public TimeSpan LongestSilence(DateTime from, DateTime until)
    {
        var within = times[FirstFrom(from)..FirstFrom(until)];
        return within.Append(until).Zip(within.Prepend(from), (next, last) => next - last).Max();
    }

    /// <summary>On the line between the readings on either side. Null when they are too far apart.</summary>
    public double? Bridged(DateTime time, TimeSpan farthestApart)
    {
        var next = FirstFrom(time);
        return next > 0 && next < times.Length && times[next] - times[next - 1] is var apart && apart <= farthestApart
            ? double.Lerp(values[next - 1], values[next], (time - times[next - 1]) / apart)
            : null;
    }

    private int FirstFrom(DateTime time) => Array.BinarySearch(times, time) is var place && place >= 0 ? place : ~place;
}
