namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>What an island really did in one step, once its renewables were known.</summary>
/// <param name="After">The island with its loads as they now are, and the fuel and charge that are left.</param>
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
    /// Batteries leave their setpoints only to save a critical load, and a surplus is spilled.
    /// </summary>
    public static Delivery Of(Island island, Setpoints told, double renewableKw, Timeline timeline, int step)
    {
        var hours = timeline.StepHours;
        double[] generatorKw =
        [
            .. island.Generators.Zip(told.GeneratorKw, (generator, kw) => Math.Min(kw, generator.EnergyKwh / hours)),
        ];

        // A late measurement can show that a battery held less, or more, than its setpoint assumed.
        var batteries = island.Storage.Select(storage => storage.ToBattery()).ToList();
        double[] storageKw = [.. batteries.Zip(told.StorageKw, (battery, kw) => battery.Possible(kw, hours))];
        double[] mostKw =
        [
            .. island.Generators.Zip(generatorKw, (generator, kw) =>
                Math.Max(kw, generator.MostKw(timeline.Steps - step - 1, hours))
            ),
        ];
        var promisedKw = island.LoadKw(told.Served, step);
        var mostStorageKw = batteries.ConvertAll(battery => battery.Possible(battery.Kw, hours));

        var served = Shed(
            island,
            told.Served,
            step,
            promisedKw - renewableKw - storageKw.Sum() - mostKw.Sum(),
            batteryKw: mostStorageKw.Sum() - storageKw.Sum()
        );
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

        // Batteries first stop charging, and then give what the critical loads still lack.
        foreach (var mayDischarge in (bool[])[false, true])
        {
            for (var index = 0; index < storageKw.Length && LackingKw() > Ramping.Tolerance; index++)
            {
                var roomKw = (mayDischarge ? mostStorageKw[index] : 0) - storageKw[index];
                storageKw[index] += Math.Min(LackingKw(), Math.Max(0, roomKw));
            }
        }

        var done = new Setpoints(served, generatorKw, storageKw);
        var resilience = island.Loads.Where((_, index) => served[index]).Sum(load => load.Worth[step]);
        return new Delivery(
            done,
            Drained(island, done, hours) with
            {
                Loads = [.. island.Loads.Select((load, index) => load.After(step, told.Served[index], served[index]))],
            },
            resilience,
            loadKw,
            RegulationKw: generatorKw.Sum() - setKw,
            SpillageKw: Math.Max(0, -LackingKw()),
            ShortfallKw: promisedKw - loadKw
        );
    }

    /// <param name="batteryKw">What batteries can give beyond their setpoints.</param>
    private static bool[] Shed(Island island, bool[] promised, int step, double lackingKw, double batteryKw)
    {
        var served = promised.ToArray();
        var inTurn = island
            .Loads.Index()
            .Where(load => promised[load.Index] && load.Item.Kw[step] > 0)
            .OrderBy(load => (load.Item.IsCritical, load.Item.Weight, load.Item.IsHeldOn()))
            .ThenByDescending(load => load.Item.Kw[step]);
        bool MustDrop(WholeLoad load) => lackingKw > Ramping.Tolerance + (load.IsCritical ? batteryKw : 0);
        foreach (var (index, load) in inTurn.TakeWhile(load => MustDrop(load.Item)))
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
