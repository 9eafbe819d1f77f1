namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>What an island really did in one step, once its renewables were known.</summary>
/// <param name="After">The island with the fuel, output and charge that are left.</param>
/// <param name="RegulationKw">What diesel gave above its setpoints.</param>
/// <param name="ShortfallKw">The loads that were promised and dropped.</param>
internal sealed record Delivery(
    Setpoints Done,
    Island After,
    double Resilience,
    double LoadKw,
    double RegulationKw,
    double SpillageKw,
    double ShortfallKw
)
{
    /// <summary>
    /// When renewables fall short, diesel makes up what it can, and then whole loads drop, lowest weight first.
    /// Batteries keep their setpoints, and a surplus is spilled.
    /// </summary>
    public static Delivery Of(Island island, Setpoints told, double renewableKw, Timeline timeline, int step)
    {
        var hours = timeline.StepHours;
        double[] generatorKw =
        [
            .. island.Generators.Zip(told.GeneratorKw, (generator, kw) => Math.Min(kw, generator.EnergyKwh / hours)),
        ];

        // A late measurement can show that a battery held less, or more, than its setpoint assumed.
        var batteries = island.Storage.Select(storage => storage.ToBattery());
        double[] storageKw = [.. batteries.Zip(told.StorageKw, (battery, kw) => battery.Possible(kw, hours))];
        double[] mostKw =
        [
            .. island.Generators.Zip(generatorKw, (generator, kw) =>
                Math.Max(kw, generator.MostKw(timeline.Steps - step - 1, hours))
            ),
        ];
        var promisedKw = island.LoadKw(told.Served, step);

        var served = Shed(island, told.Served, step, promisedKw - renewableKw - storageKw.Sum() - mostKw.Sum());
        var (loadKw, setKw) = (island.LoadKw(served, step), generatorKw.Sum());
        double LackingKw() => loadKw - renewableKw - storageKw.Sum() - generatorKw.Sum();

        // Those that run already go first, since starting one burns its minimum output.
        foreach (
            var (index, generator) in island
                .Generators.Index()
                .OrderBy(unit => generatorKw[unit.Index] < unit.Item.MinKw)
                .ToList()
        )
        {
            if (LackingKw() > Ramping.Tolerance)
            {
                generatorKw[index] = Math.Min(
                    mostKw[index],
                    Math.Max(generator.MinKw, generatorKw[index] + LackingKw())
                );
            }
        }

        // With every load dropped, a battery charges with what there is.
        for (var index = 0; index < storageKw.Length && LackingKw() > Ramping.Tolerance; index++)
        {
            storageKw[index] += Math.Min(LackingKw(), Math.Max(0, -storageKw[index]));
        }

        var done = new Setpoints(served, generatorKw, storageKw);
        var resilience = island.Loads.Where((_, index) => served[index]).Sum(load => load.Worth[step]);
        return new Delivery(
            done,
            Drained(island, done, hours),
            resilience,
            loadKw,
            RegulationKw: generatorKw.Sum() - setKw,
            SpillageKw: Math.Max(0, -LackingKw()),
            ShortfallKw: promisedKw - loadKw
        );
    }

    private static bool[] Shed(Island island, bool[] promised, int step, double lackingKw)
    {
        var served = promised.ToArray();
        var inTurn = island
            .Loads.Index()
            .Where(load => promised[load.Index] && load.Item.Kw[step] > 0)
            .OrderBy(load => load.Item.Weight)
            .ThenByDescending(load => load.Item.Kw[step]);
        foreach (var (index, load) in inTurn.TakeWhile(_ => lackingKw > Ramping.Tolerance))
        {
            served[index] = false;
            lackingKw -= load.Kw[step];
        }

        return served;
    }

    private static Island Drained(Island island, Setpoints done, double hours) =>
        island with
        {
            Generators =
            [
                .. island.Generators.Zip(done.GeneratorKw, (generator, kw) =>
                    generator with
                    {
                        EnergyKwh = Math.Max(0, generator.EnergyKwh - (kw * hours)),
                        InitialKw = kw,
                    }
                ),
            ],
            Storage =
            [
                .. island.Storage.Zip(done.StorageKw, (storage, kw) =>
                    storage.Kwh > 0
                        ? storage with
                        {
                            Soc = Math.Clamp(storage.ToBattery().KwhAfter(kw, hours) / storage.Kwh, 0, 1),
                        }
                        : storage
                ),
            ],
        };
}
