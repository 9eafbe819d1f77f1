using System.ComponentModel.DataAnnotations;
using Stormline.Studies.Equipment;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Pickup;

/// <summary>A generator, battery, wind turbine or PV system of a request.</summary>
internal abstract record PickupUnit
{
    /// <summary>Different from that of every other unit.</summary>
    public required string Name { get; init; }

    /// <summary>Where it is connected.</summary>
    public required string Bus { get; init; }

    /// <summary>Its rated power.</summary>
    [Range(0.001, 1e6)]
    public required double Kw { get; init; }

    /// <summary>Whether it can start an island.</summary>
    public bool CanForm() => this is PickupGenerator or PickupBattery { FormsGrid: true };

    /// <summary>What it can give or take, once the request's defaults are filled in.</summary>
    public double MostKvar() =>
        this switch
        {
            PickupGenerator generator => generator.Kvar!.Value,
            PickupBattery battery => battery.ToBattery().Kvar,
            _ => ((PickupRenewable)this).Kvar!.Value,
        };
}

/// <summary>A generator or battery.</summary>
internal abstract record PickupFirmUnit : PickupUnit
{
    /// <summary>What it holds, if it starts its island.</summary>
    [Range(0.5, 1.5)]
    public double VoltagePu { get; init; } = 1;
}

internal sealed record PickupGenerator : PickupFirmUnit
{
    /// <summary>Given or taken. Three quarters of its kW when left out.</summary>
    [Range(0.0, 1e6)]
    public double? Kvar { get; init; }

    /// <summary>Up or down, in one step. Its whole kW when left out.</summary>
    [NotNegative]
    public double? RampKw { get; init; }
}

internal sealed record PickupBattery : PickupFirmUnit
{
    /// <summary>Its capacity.</summary>
    [Positive]
    public required double Kwh { get; init; }

    /// <summary>The share of its capacity that it starts with.</summary>
    [Range(0.0, 1.0)]
    public double Soc { get; init; } = 1;

    /// <summary>Each way.</summary>
    [Range(0.01, 1.0)]
    public double Efficiency { get; init; } = Battery.UsualEfficiency;

    /// <summary>Whether it can start an island that has no generator, and hold its voltage.</summary>
    public bool FormsGrid { get; init; }

    public Battery ToBattery() => new(Kw, Kwh, Soc * Kwh, Efficiency);
}

internal sealed record PickupRenewable : PickupUnit
{
    /// <summary>One for each step.</summary>
    public required IReadOnlyList<double> ForecastKw { get; init; }

    /// <summary>Given or taken. A third of its kW when left out.</summary>
    [Range(0.0, 1e6)]
    public double? Kvar { get; init; }
}
