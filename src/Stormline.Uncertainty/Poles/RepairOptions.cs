using System.ComponentModel.DataAnnotations;

namespace Stormline.Uncertainty.Poles;

/// <summary>A crew's hours for one pole, a Weibull draw that is made once for each line.</summary>
internal sealed record RepairOptions
{
    /// <summary>Of the Weibull time that a crew needs for one pole.</summary>
    [Range(0.5, 1000.0)]
    public double Shape { get; init; } = 10;

    /// <summary>Of that Weibull time, with the travel, clearing and other work that go with a pole.</summary>
    [Range(0.01, 200.0)]
    public double ScaleHours { get; init; } = 24;

    /// <summary>The work on a fallen span whose pole stands, as a share of the work on a pole.</summary>
    [Range(0.01, 1.0)]
    public double WireShare { get; init; } = 0.5;

    /// <param name="share">A uniform draw.</param>
    public double HoursPerPole(double share) => ScaleHours * Math.Pow(-Math.Log(share), 1 / Shape);
}
