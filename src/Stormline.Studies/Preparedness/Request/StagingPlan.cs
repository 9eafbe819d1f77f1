using System.ComponentModel.DataAnnotations;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms.Repairs;

namespace Stormline.Studies.Preparedness.Request;

/// <summary>What to send where, by the request's own names.</summary>
internal sealed record StagingPlan
{
    public IReadOnlyList<StagedUnit> MobileGenerators { get; init; } = [];

    public IReadOnlyList<StagedUnit> MobileStorage { get; init; } = [];

    public IReadOnlyList<FuelDelivery> Fuel { get; init; } = [];

    public IReadOnlyList<CrewCount> Crews { get; init; } = [];
}

internal sealed record StagedUnit(string Type, string Bus);

/// <param name="Generator">Needed only where the bus has more than one.</param>
internal sealed record FuelDelivery(string Bus, [property: NotNegative] double Litres, string? Generator = null);

internal sealed record CrewCount(string Region, [property: Range(0, RepairCrews.MostCrews)] int Count);
