using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Forecasts;

/// <summary>
/// The wind along one ray from the eye: Holland 2010 out to the first known wind, and a power of the distance from
/// each known wind to the next.
/// </summary>
internal sealed class RadialWind
{
    // Beyond the last known wind it falls as in a modified Rankine vortex.
    private const double OuterPower = -0.6;

    // Radii and winds are rounded, and may contradict each other. The peak is kept this far inside the first radius.
    private const double CoreShare = 0.8;

    private readonly double peakKt;
    private readonly Holland core;
    private readonly List<(double Km, double Kt)> known = [];

    /// <param name="outer">One or more winds up to the peak, strongest first.</param>
    public RadialWind(double peakKt, double maxWindRadiusKm, IEnumerable<(double Km, double Kt)> outer)
    {
        foreach (var (km, kt) in outer)
        {
            known.Add((known.Count == 0 ? km : Math.Max(km, known[^1].Km + 1), kt));
        }

        this.peakKt = peakKt;
        core = Holland.Through(Math.Min(maxWindRadiusKm, CoreShare * known[0].Km), known[0].Km, known[0].Kt / peakKt);
    }

    public double Kt(double radiusKm)
    {
        var inner = known[0];
        if (radiusKm <= inner.Km)
        {
            var kt = peakKt * core.Share(radiusKm, inner.Km, inner.Kt / peakKt);
            return radiusKm <= core.MaxWindRadiusKm ? kt : Math.Max(kt, inner.Kt);
        }

        foreach (var next in known)
        {
            if (radiusKm <= next.Km)
            {
                var power = Math.Log(next.Kt / inner.Kt) / Math.Log(next.Km / inner.Km);
                return inner.Kt * Math.Pow(radiusKm / inner.Km, power);
            }

            inner = next;
        }

        return inner.Kt * Math.Pow(radiusKm / inner.Km, OuterPower);
    }
}
