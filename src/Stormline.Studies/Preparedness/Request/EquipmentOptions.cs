using System.ComponentModel.DataAnnotations;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Preparedness.Request;

internal abstract record GeneratorRating
{
    public required string Name { get; init; }

    [Positive]
    public required double Kw { get; init; }

    /// <summary>Three quarters of its kW when left out.</summary>
    [NotNegative]
    public double? Kvar { get; init; }

    /// <summary>When left out, enough for a day at full output.</summary>
    [NotNegative]
    public double? TankLitres { get; init; }
}

internal sealed record FixedGenerator : GeneratorRating
{
    public required string Bus { get; init; }

    /// <summary>On site already.</summary>
    [NotNegative]
    public double FuelLitres { get; init; }
}

/// <summary>A type of generator that can be staged. It arrives empty.</summary>
internal sealed record MobileGenerator : GeneratorRating
{
    [Range(0, 1000)]
    public int Count { get; init; } = 1;

    /// <summary>To stage one.</summary>
    [NotNegative]
    public double Cost { get; init; }
}

internal abstract record StorageRating
{
    public required string Name { get; init; }

    [Positive]
    public required double Kw { get; init; }

    [Positive]
    public required double Kwh { get; init; }

    /// <summary>Each way.</summary>
    [Range(0.1, 1.0)]
    public double Efficiency { get; init; } = Equipment.Battery.UsualEfficiency;
}

internal sealed record FixedStorage : StorageRating
{
    public required string Bus { get; init; }

    /// <summary>Its charge when the storm starts.</summary>
    [Range(0.0, 1.0)]
    public double Soc { get; init; } = 1;
}

/// <summary>A type of battery that can be staged. It arrives full.</summary>
internal sealed record MobileStorage : StorageRating
{
    [Range(0, 1000)]
    public int Count { get; init; } = 1;

    /// <summary>To stage one.</summary>
    [NotNegative]
    public double Cost { get; init; }
}

internal enum SolarType
{
    /// <summary>Gives power only while its bus is live.</summary>
    GridFollowing,

    /// <summary>Can also serve its own bus when that is dead.</summary>
    Hybrid,

    /// <summary>Can also hold up an island.</summary>
    GridForming,
}

internal sealed record SolarPlant
{
    public required string Name { get; init; }

    public required string Bus { get; init; }

    [Positive]
    public required double Kw { get; init; }

    /// <summary>Half its kW when left out.</summary>
    [NotNegative]
    public double? Kvar { get; init; }

    public SolarType Type { get; init; } = SolarType.GridFollowing;
}

internal sealed record MobileFleet
{
    /// <summary>The buses that can take one unit each.</summary>
    public IReadOnlyList<string> Sites { get; init; } = [];

    public IReadOnlyList<MobileGenerator> Generators { get; init; } = [];

    public IReadOnlyList<MobileStorage> Storage { get; init; } = [];
}
