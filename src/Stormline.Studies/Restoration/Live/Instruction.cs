using Stormline.Studies.Restoration.Dispatch;

namespace Stormline.Studies.Restoration.Live;

/// <summary>What the operator is to do in one step.</summary>
internal sealed record Instruction
{
    /// <summary>From 1.</summary>
    public required int Step { get; init; }

    public required int Steps { get; init; }

    /// <summary>The time of day at which the step begins.</summary>
    public required string Start { get; init; }

    public required DateTimeOffset Issued { get; init; }

    /// <summary>When the study goes on without this step's observation.</summary>
    public required DateTimeOffset ObservationDue { get; init; }

    public required double LoadKw { get; init; }

    /// <summary>What wind and sun reach with the promised confidence.</summary>
    public required double CountedOnKw { get; init; }

    public required IReadOnlyList<MicrogridInstruction> Microgrids { get; init; }

    /// <summary>The past steps in which some renewable unit has no measurement.</summary>
    public required IReadOnlyList<int> UnobservedSteps { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }
}

/// <param name="Serve">The loads to switch on or keep on. All others are in <paramref name="Shed"/>.</param>
internal sealed record MicrogridInstruction(
    string Name,
    IReadOnlyList<string> Serve,
    IReadOnlyList<string> Shed,
    IReadOnlyDictionary<string, GeneratorInstruction> Generators,
    IReadOnlyDictionary<string, StorageInstruction> Storage
)
{
    /// <param name="island">The one that the microgrid is in, as it is before the step.</param>
    public static MicrogridInstruction Of(MicrogridOptions microgrid, Island island, Setpoints setpoints)
    {
        static double Rounded(double value) => Math.Round(value, 3) + 0.0;
        var loads = island
            .Loads.Zip(setpoints.Served)
            .Where(load => load.First.Microgrid == microgrid.Name)
            .ToLookup(load => load.Second, load => load.First.Name);
        var generators = island
            .Generators.Zip(setpoints.GeneratorKw)
            .IntersectBy(microgrid.Generators.Select(own => own.Name), unit => unit.First.Name);
        var storage = island
            .Storage.Zip(setpoints.StorageKw)
            .IntersectBy(microgrid.Storage.Select(own => own.Name), unit => unit.First.Name);
        return new MicrogridInstruction(
            microgrid.Name,
            [.. loads[true]],
            [.. loads[false]],
            generators.ToDictionary(
                unit => unit.First.Name,
                unit => new GeneratorInstruction(Rounded(unit.Second), Rounded(unit.First.EnergyKwh))
            ),
            storage.ToDictionary(
                unit => unit.First.Name,
                unit => new StorageInstruction(Rounded(unit.Second), Rounded(unit.First.Soc))
            )
        );
    }
}

/// <param name="EnergyKwh">The fuel that the plan starts from.</param>
internal sealed record GeneratorInstruction(double Kw, double EnergyKwh);

/// <param name="Kw">Negative to charge.</param>
/// <param name="Soc">The charge that the plan starts from.</param>
internal sealed record StorageInstruction(double Kw, double Soc);
