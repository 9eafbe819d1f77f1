using Stormline.Studies.Restoration.Forecasts;

namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>One step as it went, for all microgrids together.</summary>
/// <param name="Step">From 1.</param>
/// <param name="CountedOnKw">What the plan counted on from wind and sun.</param>
/// <param name="MissedShare">The share of the islands with renewables in which they gave less than that.</param>
/// <param name="StorageKw">Negative while charging.</param>
/// <param name="FuelKwh">What is left after the step, as is <paramref name="StoredKwh"/>.</param>
/// <param name="Loads">A letter for each load, in the order of the microgrids and their tables.</param>
internal sealed record StepRecord(
    int Step,
    double Resilience,
    double LoadKw,
    double RenewableKw,
    double CountedOnKw,
    double MissedShare,
    double GeneratorKw,
    double StorageKw,
    double RegulationKw,
    double SpillageKw,
    double ShortfallKw,
    double FuelKwh,
    double StoredKwh,
    string Loads
)
{
    public const char Served = 'S';
    public const char Dropped = 'D';
    public const char Off = '.';

    public static StepRecord Of(int step, IReadOnlyList<IslandStep> islands) =>
        new(
            step + 1,
            islands.Sum(island => island.Delivery.Resilience),
            islands.Sum(island => island.Delivery.LoadKw),
            islands.Sum(island => island.RenewableKw),
            islands.Sum(island => island.Order.CountedOnKw),
            islands
                .Where(island => island.Delivery.After.UnitKw.Sum() > 0)
                .Average(island => RenewableTotal.Misses(island.RenewableKw, island.Order.CountedOnKw) ? 1.0 : 0),
            islands.Sum(island => island.Delivery.Done.GeneratorKw.Sum()),
            islands.Sum(island => island.Delivery.Done.StorageKw.Sum()),
            islands.Sum(island => island.Delivery.RegulationKw),
            islands.Sum(island => island.Delivery.SpillageKw),
            islands.Sum(island => island.Delivery.ShortfallKw),
            islands.Sum(island => island.Delivery.After.Generators.Sum(generator => generator.EnergyKwh)),
            islands.Sum(island => island.Delivery.After.Storage.Sum(storage => storage.Soc * storage.Kwh)),
            string.Concat(
                islands.SelectMany(island =>
                    island.Order.Setpoints.Served.Zip(island.Delivery.Done.Served, (promised, served) => served ? Served
                        : promised ? Dropped
                        : Off)
                )
            )
        );
}
