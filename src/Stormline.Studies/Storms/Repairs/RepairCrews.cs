using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;

namespace Stormline.Studies.Storms.Repairs;

/// <summary>The <c>crews</c> field: who mends the feeder after a storm, and when they work.</summary>
internal record RepairCrews
{
    public const int MostCrews = 500;

    private const double HoursInDay = 24;

    /// <summary>The crews that work on this feeder. When left out, they follow from its customers.</summary>
    [Range(0, MostCrews)]
    public int? Own { get; init; }

    /// <summary>The feeder's share of a utility's storm crews.</summary>
    [Range(0.001, 1000.0)]
    public double PerThousandCustomers { get; init; } = 1.4;

    /// <summary>The hours that a crew works in each 24.</summary>
    [Range(1.0, HoursInDay)]
    public double ShiftHours { get; init; } = 16;

    /// <summary>From the storm's end until work starts, for travel and for finding the damage.</summary>
    [Range(0.0, 1000.0)]
    public double DelayHours { get; init; }

    /// <summary>A small feeder may have only a share of a crew's time.</summary>
    public double CountFor(double customers) => Own ?? (PerThousandCustomers * Math.Max(1, customers) / 1000);

    /// <summary>How long some work takes. Shifts are staggered, so it goes on at an even pace.</summary>
    public double WithRests(double workHours) => workHours * HoursInDay / ShiftHours;

    /// <summary>The hours after the storm's end at which a crew has worked this long.</summary>
    public double ClockHours(double workedHours) => DelayHours + WithRests(workedHours);

    /// <summary>A damage file's hours are the user's own, so only the rests and delay that are asked for count.</summary>
    /// <param name="written">The field as the request has it.</param>
    public RepairCrews ForDamageFile(JsonNode? written) =>
        this with
        {
            ShiftHours = written?["shiftHours"] is null ? HoursInDay : ShiftHours,
            DelayHours = written?["delayHours"] is null ? 0 : DelayHours,
        };
}
