using System.Text.Json.Serialization;
using MathNet.Numerics.RootFinding;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Forecasts;

/// <summary>Where a storm's eye is at one time, and how strong the storm is.</summary>
/// <param name="Hour">From the start of the track.</param>
/// <param name="WindKt">The highest sustained wind.</param>
/// <param name="PressureHpa">Null where the source gives none. It only stands in for a missing wind.</param>
internal sealed record Fix(double Hour, double Latitude, double Longitude, double WindKt, double? PressureHpa = null)
{
    private const double AmbientHpa = 1013;

    [JsonIgnore]
    public WindRadii Radii { get; init; }

    /// <summary>Null where the source gives none.</summary>
    [JsonIgnore]
    public double? MaxWindRadiusKm { get; init; }

    public Place Place() => new(Latitude, Longitude);

    /// <summary>The gradient wind that gives <see cref="WindKt"/> over the sea.</summary>
    public double PeakGradientMs() => WindKt * SpeedUnits.MsPerKnot / WindField.SeaSurfaceFactor;

    /// <summary>Gives a fix that has only a pressure the wind of a storm at rest with that pressure.</summary>
    public Fix WithWindOfPressure()
    {
        if (WindKt > 0 || PressureHpa is not { } pressure)
        {
            return this;
        }

        var field = new WindField(Math.Clamp(AmbientHpa - pressure, 0, WindField.GreatestDeficitHpa), 0, Latitude);
        return this with { WindKt = field.PeakGradientMs * WindField.SeaSurfaceFactor / SpeedUnits.MsPerKnot };
    }
}

/// <summary>A storm's path, with two or more fixes in order of time.</summary>
/// <param name="Start">The time of hour 0.</param>
/// <param name="IsForecast">Whether it was issued at hour 0. Otherwise it is a record of what happened.</param>
internal sealed record StormTrack(string Name, DateTimeOffset Start, IReadOnlyList<Fix> Fixes, bool IsForecast)
{
    private const double LeastDeficitHpa = 1;
    private const double GreatestDeficitHpa = WindField.GreatestDeficitHpa;

    /// <summary>What was skipped or assumed. Each starts with its file and line.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The pressure deficit that would give the fix's wind.</summary>
    public static double DeficitHpa(Fix fix, double speedMs)
    {
        double Excess(double deficitHpa) =>
            new WindField(deficitHpa, speedMs, fix.Latitude).PeakGradientMs - fix.PeakGradientMs();

        return Excess(LeastDeficitHpa) >= 0 ? LeastDeficitHpa
            : Excess(GreatestDeficitHpa) <= 0 ? GreatestDeficitHpa
            : Brent.FindRoot(Excess, LeastDeficitHpa, GreatestDeficitHpa, 1e-6);
    }

    /// <summary>The eye at each quarter of an hour.</summary>
    public IEnumerable<Eye> Eyes()
    {
        foreach (var (from, to) in Fixes.Zip(Fixes.Skip(1)))
        {
            var hours = to.Hour - from.Hour;
            var way = from.Place().WayTo(to.Place());
            var (speedMs, headingRad) = (way.DistanceKm() / hours / SpeedUnits.KmhPerMs, way.BearingRad());
            var leg = new Leg(speedMs, headingRad, new(from, speedMs, headingRad), new(to, speedMs, headingRad));
            var first = Math.Ceiling(from.Hour / Eye.EveryHours);
            for (var look = first; look * Eye.EveryHours < to.Hour; look++)
            {
                var share = ((look * Eye.EveryHours) - from.Hour) / hours;
                var fix = new Fix(
                    look * Eye.EveryHours,
                    double.Lerp(from.Latitude, to.Latitude, share),
                    from.Longitude + (share * Math.IEEERemainder(to.Longitude - from.Longitude, 360)),
                    double.Lerp(from.WindKt, to.WindKt, share)
                );
                yield return new Eye(fix, leg, share);
            }
        }
    }
}

/// <summary>A storm's way from one fix to the next, and its wind at both.</summary>
/// <param name="HeadingRad">Its direction of travel, clockwise from north.</param>
internal sealed record Leg(double SpeedMs, double HeadingRad, Vortex From, Vortex To);

/// <summary>A storm at one moment, some share of the way along a leg.</summary>
internal sealed record Eye(Fix Fix, Leg Leg, double Share)
{
    public const double EveryHours = 1.0 / StormWind.LooksPerHour;

    /// <summary>
    /// The sustained wind at a place seen from the eye. Its peak is the wind of <see cref="Fix"/>, so an error in that
    /// scales the whole field.
    /// </summary>
    public double WindKt(Offset place)
    {
        var (km, bearingRad) = (place.DistanceKm(), place.BearingRad());
        return km > WindField.ReachKm
            ? 0
            : double.Lerp(Leg.From.Kt(km, bearingRad), Leg.To.Kt(km, bearingRad), Share)
                * (Fix.WindKt / double.Lerp(Leg.From.MaxKt, Leg.To.MaxKt, Share));
    }
}
