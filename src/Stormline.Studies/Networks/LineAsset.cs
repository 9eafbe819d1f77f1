namespace Stormline.Studies.Networks;

/// <summary>What the <c>assets</c> table says of a line. Each part is null where it says nothing.</summary>
internal sealed record LineAsset
{
    public static LineAsset Unknown { get; } = new();

    public bool? IsOverhead { get; init; }

    public int? Poles { get; init; }

    /// <summary>Its place in <see cref="Storms.PoleType.All"/>.</summary>
    public int? PoleType { get; init; }

    public double? AgeYears { get; init; }

    /// <summary>The share of its length within reach of trees.</summary>
    public double? Trees { get; init; }

    /// <summary>Dollars to put the whole line on poles of another class.</summary>
    public double? HardeningCost { get; init; }

    /// <summary>Dollars for a switch at either end.</summary>
    public double? SwitchCost { get; init; }
}
