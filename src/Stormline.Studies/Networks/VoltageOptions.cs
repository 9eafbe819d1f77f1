using System.ComponentModel.DataAnnotations;

namespace Stormline.Studies.Networks;

/// <summary>The <c>voltage</c> field.</summary>
internal sealed record VoltageOptions
{
    [Range(0.5, 1.0)]
    public double MinPu { get; init; } = 0.95;

    [Range(1.0, 1.5)]
    public double MaxPu { get; init; } = 1.05;
}
