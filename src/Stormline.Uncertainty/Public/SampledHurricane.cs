using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty;

/// <summary>One hurricane, and its wind at the site.</summary>
public sealed class SampledHurricane
{
    private readonly Hurricane storm;
    private readonly WindHistory wind;

    internal SampledHurricane(Hurricane storm, WindHistory wind) => (this.storm, this.wind) = (storm, wind);

    /// <summary>How far the pressure in the eye lies below that around the storm, at landfall.</summary>
    public double DeficitHpa => storm.DeficitHpa;

    /// <summary>The speed of travel.</summary>
    public double SpeedMs => storm.SpeedMs;

    /// <summary>How far to the right of the site it lands, as seen from the sea.</summary>
    public double LandfallOffsetKm => storm.LandfallOffsetKm;

    /// <summary>
    /// Each hour's expected highest 3-second gust, from when sustained wind first passes 34 kt until it last does.
    /// A storm that peaks below 40 kt has the hours within 15% of its peak, down to 17 kt.
    /// </summary>
    public IReadOnlyList<double> GustsMph => wind.GustsMph;

    /// <summary>The highest of <see cref="GustsMph"/>, or 0 when there are none.</summary>
    public double PeakGustMph => wind.PeakGustMph;
}
