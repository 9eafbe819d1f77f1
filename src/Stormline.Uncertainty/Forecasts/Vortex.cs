using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Forecasts;

/// <summary>The sustained wind around the eye at one fix. It meets the fix's maximum wind and its radii.</summary>
internal sealed class Vortex
{
    // Lin and Chavas 2012: the wind that carries a storm is this share of its velocity, turned cyclonically.
    private const double MotionShare = 0.56;
    private const double MotionTurnDeg = 19.2;

    // In a weak, fast storm, motion would otherwise leave no circulation at all.
    private const double MostMotionShare = 0.2;

    // A quadrant in which a wind has no reach stays below it, by half the 5 kt to which winds are rounded.
    private const double RoundingKt = 2.5;
    private const double GaleKt = 34;
    private const double QuadrantRad = Math.PI / 2;

    private readonly RadialWind[] quadrants;

    /// <param name="headingRad">The direction of travel, clockwise from north.</param>
    public Vortex(Fix fix, double speedMs, double headingRad)
    {
        var maxKt = MaxKt = Math.Max(1, fix.WindKt);
        var coreKm = fix.MaxWindRadiusKm ?? MaxWindRadiusKm(fix.PeakGradientMs(), fix.Latitude);
        var reported = fix.Radii.Below(maxKt);
        var all = Enumerable.Range(0, Reach.Quadrants).ToList();
        var motionKt = all.ConvertAll(quadrant =>
            Math.Clamp(
                MotionMs(speedMs, headingRad, (quadrant + 0.5) * QuadrantRad, fix.Latitude) / SpeedUnits.MsPerKnot,
                -MostMotionShare * maxKt,
                MostMotionShare * maxKt
            )
        );

        // The maximum blows where motion helps most, of the quadrants that have the strongest reported wind.
        var mostKt = all.Where(quadrant => reported.Count == 0 || reported[0].Reach.Km(quadrant) > 0)
            .Max(quadrant => motionKt[quadrant]);
        quadrants = [.. all.Select(Quadrant)];

        RadialWind Quadrant(int quadrant)
        {
            var known = reported
                .Select(wind => (Km: wind.Reach.Km(quadrant), wind.Kt))
                .SkipWhile(wind => wind.Km == 0)
                .ToList();
            var ceilingKt = known.Count == reported.Count ? maxKt : reported[^(known.Count + 1)].Kt - RoundingKt;
            var floorKt = known.Count == 0 ? 0 : known[0].Kt + RoundingKt;
            var peakKt = Math.Min(ceilingKt, Math.Max(floorKt, maxKt - mostKt + motionKt[quadrant]));
            if (known.Count > 0)
            {
                return new RadialWind(peakKt, coreKm, known.Where(wind => wind.Km > 0));
            }

            var outerKt = Math.Min(GaleKt + motionKt[quadrant], 0.8 * peakKt);
            return new RadialWind(peakKt, coreKm, [(Math.Max(2 * coreKm, GaleRadiusKm(maxKt)), outerKt)]);
        }
    }

    public double MaxKt { get; }

    /// <summary>Willoughby 2006, for a track that gives none.</summary>
    public static double MaxWindRadiusKm(double peakGradientMs, double latitude) =>
        46.4 * Math.Exp((-0.0155 * peakGradientMs) + (0.0169 * Math.Abs(latitude)));

    /// <summary>The usual reach of 34 kt near the United States, for a track that gives none.</summary>
    public static double GaleRadiusKm(double maxKt) => Math.Max(0, 250 * (1 - Math.Exp((25 - maxKt) / 30)));

    /// <summary>What the storm's motion adds to the wind that circles it, at a bearing from the eye.</summary>
    public static double MotionMs(double speedMs, double headingRad, double bearingRad, double latitude)
    {
        var clockwise = latitude < 0 ? 1 : -1;
        var carriedRad = headingRad + (clockwise * double.DegreesToRadians(MotionTurnDeg));
        return MotionShare * speedMs * Math.Cos(bearingRad + (clockwise * QuadrantRad) - carriedRad);
    }

    /// <summary>Each quadrant's profile holds along its middle, and the wind is interpolated between them.</summary>
    public double Kt(double radiusKm, double bearingRad)
    {
        var turn = (bearingRad / QuadrantRad) - 0.5 + Reach.Quadrants;
        var before = (int)turn;
        return double.Lerp(
            quadrants[before % Reach.Quadrants].Kt(radiusKm),
            quadrants[(before + 1) % Reach.Quadrants].Kt(radiusKm),
            turn - before
        );
    }
}
