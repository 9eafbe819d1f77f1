using MathNet.Numerics;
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
    public const double KmPerDegree = 111.195;

    private const double LeastDeficitHpa = 1;
    private const double GreatestDeficitHpa = WindField.GreatestDeficitHpa;

    /// <summary>What was skipped or assumed. Each starts with its file and line.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The pressure deficit that gives the fix's wind, which sets the storm's size and shape.</summary>
    public static double DeficitHpa(Fix fix, double speedMs)
    {
        double Excess(double deficitHpa) =>
            new WindField(deficitHpa, speedMs, fix.Latitude).PeakGradientMs - fix.PeakGradientMs();

        return Excess(LeastDeficitHpa) >= 0 ? LeastDeficitHpa
            : Excess(GreatestDeficitHpa) <= 0 ? GreatestDeficitHpa
            : Brent.FindRoot(Excess, LeastDeficitHpa, GreatestDeficitHpa, 1e-6);
    }

    /// <summary>The way from one place to another, on a flat earth: only nearby places matter.</summary>
    public static (double EastKm, double NorthKm) Between(Fix from, double latitude, double longitude) =>
        (
            Math.IEEERemainder(longitude - from.Longitude, 360)
                * KmPerDegree
                * Math.Cos(Trig.DegreeToRadian((from.Latitude + latitude) / 2)),
            (latitude - from.Latitude) * KmPerDegree
        );

    /// <summary>The eye at each quarter of an hour.</summary>
    public IEnumerable<Eye> Eyes()
    {
        foreach (var (from, to) in Fixes.Zip(Fixes.Skip(1)))
        {
            var hours = to.Hour - from.Hour;
            var (eastKm, northKm) = Between(from, to.Latitude, to.Longitude);
            var speedMs = double.Hypot(eastKm, northKm) / hours / SpeedUnits.KmhPerMs;
            var (fromHpa, toHpa) = (DeficitHpa(from, speedMs), DeficitHpa(to, speedMs));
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
                yield return new Eye(fix, double.Lerp(fromHpa, toHpa, share), speedMs, Math.Atan2(eastKm, northKm));
            }
        }
    }
}

/// <summary>A storm at one moment.</summary>
/// <param name="HeadingRad">Its direction of travel, clockwise from north.</param>
internal sealed record Eye(Fix Fix, double DeficitHpa, double SpeedMs, double HeadingRad)
{
    public const double EveryHours = 0.25;

    /// <summary>The wind at a point ahead of the eye and to its right. Its peak is the track's own wind.</summary>
    public double GradientMs(double aheadKm, double rightKm)
    {
        // In a weak, fast storm, motion alone would give more than the peak near the eye.
        var field = new WindField(DeficitHpa, SpeedMs, Fix.Latitude);
        return Fix.PeakGradientMs() * Math.Min(1, field.GradientMs(aheadKm, rightKm) / field.PeakGradientMs);
    }
}
