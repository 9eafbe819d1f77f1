using System.Globalization;

namespace Stormline.Studies.Restoration;

/// <summary>The steps of the outage, counted from 0.</summary>
/// <param name="Start">Since midnight.</param>
internal sealed record Timeline(TimeSpan Start, TimeSpan Step, int Steps)
{
    // A step of ten minutes is written as 0.1667 h.
    public static Timeline Of(RestorationRequest request) =>
        new(
            TimeSpan.Parse(request.Start, CultureInfo.InvariantCulture),
            TimeSpan.FromMinutes(Math.Round(request.StepHours * TimeSpan.MinutesPerHour)),
            request.Steps
        );

    public double StepHours => Step.TotalHours;

    public TimeSpan StartOf(int step) => Start + (step * Step);

    public string Clock(int step) => StartOf(step).ToString(@"hh\:mm", CultureInfo.InvariantCulture);
}
