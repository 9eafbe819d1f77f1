using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Storms.Repairs;

/// <summary>The <c>crews</c> field: who mends the feeder after a storm, and when they work.</summary>
internal record RepairCrews
{
    public const int MostCrews = 500;

    private const double HoursInDay = 24;

    // Eight times the work then takes twice as long.
    private const double AidExponent = 2.0 / 3;

    /// <summary>The crews that work on this feeder. When left out, they follow from its customers.</summary>
    [Range(0, MostCrews)]
    public int? Own { get; init; }

    /// <summary>The feeder's share of a utility's storm crews.</summary>
    [Range(0.001, 1000.0)]
    public double PerThousandCustomers { get; init; } = 0.94;

    /// <summary>Crews go where the line is, so a sparse feeder counts as having this many customers a pole.</summary>
    [Range(0.0, 1000.0)]
    public double LeastCustomersPerPole { get; init; } = 8;

    /// <summary>The hours that a crew works in each 24.</summary>
    [Range(1.0, HoursInDay)]
    public double ShiftHours { get; init; } = 16;

    /// <summary>From the storm's end until work starts, for travel and for finding the damage.</summary>
    [Range(0.0, 1000.0)]
    public double DelayHours { get; init; }

    /// <summary>Above this many crew-hours of work for 1,000 customers, other utilities send more crews.</summary>
    [Range(1.0, 1e9)]
    public double MutualAidAboveHours { get; init; } = 112;

    /// <summary>A small feeder may have only a share of a crew's time.</summary>
    /// <param name="workHours">All that the storm left to do.</param>
    public double CountFor(RadialNetwork network, double workHours = 0)
    {
        var customers = Math.Max(network.Customers, LeastCustomersPerPole * network.Lines.Sum(line => line.Poles));
        var thousands = Math.Max(1, customers) / 1000;
        var aid = Math.Pow(Math.Max(1, workHours / thousands / MutualAidAboveHours), AidExponent);
        return Own ?? (PerThousandCustomers * thousands * aid);
    }

    /// <summary>How long some work takes. Shifts are staggered, so it goes on at an even pace.</summary>
    public double WithRests(double workHours) => workHours * HoursInDay / ShiftHours;

    /// <summary>The hours after the storm's end at which a crew has worked this long.</summary>
    public double ClockHours(double workedHours) => DelayHours + WithRests(workedHours);

    /// <summary>A damage file's hours are the user's own, so only what the request asks for changes them.</summary>
    /// <param name="written">The field as the request has it.</param>
    public RepairCrews ForDamageFile(JsonNode? written) =>
        this with
        {
            LeastCustomersPerPole = written?["leastCustomersPerPole"] is null ? 0 : LeastCustomersPerPole,
            ShiftHours = written?["shiftHours"] is null ? HoursInDay : ShiftHours,
            DelayHours = written?["delayHours"] is null ? 0 : DelayHours,
        };
}
