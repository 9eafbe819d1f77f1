using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Requests;
using Stormline.Studies.Restoration.Dispatch;
using static System.FormattableString;

namespace Stormline.Studies.Restoration.Live;

/// <summary>What was measured in one step of a live outage. Any unit may be left out.</summary>
internal sealed record Observation
{
    // A meter may read a little below zero, or above the rating. Much more is a wrong unit of measure.
    private const double LeastShare = -0.05;
    private const double GreatestShare = 1.25;

    /// <summary>The step that has just ended, as its instruction numbers it.</summary>
    [Range(1, 10_000)]
    public required int Step { get; init; }

    /// <summary>Each unit's mean kW.</summary>
    public IReadOnlyDictionary<string, double> Renewables { get; init; } = new Dictionary<string, double>();

    public IReadOnlyDictionary<string, GeneratorReading> Generators { get; init; } =
        new Dictionary<string, GeneratorReading>();

    public IReadOnlyDictionary<string, StorageReading> Storage { get; init; } =
        new Dictionary<string, StorageReading>();

    /// <summary>Checks an observation, and spells and orders its names as the request does.</summary>
    public static Observation Read(JsonObject json, RestorationProblem problem)
    {
        var errors = new InputErrors();
        var read = RequestReader.Read<Observation>(json, errors);
        var generators = problem.Islands.SelectMany(island => island.Generators).ToList();
        var storage = problem.Islands.SelectMany(island => island.Storage);
        var observation = read with
        {
            Renewables = Known(read.Renewables, problem.Units.Select(unit => unit.Name), "renewables", errors),
            Generators = Known(read.Generators, generators.Select(generator => generator.Name), "generators", errors),
            Storage = Known(read.Storage, storage.Select(battery => battery.Name), "storage", errors),
        };
        if (read.Step > problem.Timeline.Steps)
        {
            errors.Add("$.step", $"The outage has {problem.Timeline.Steps} steps.");
        }

        foreach (var unit in problem.Units)
        {
            CheckOutput(
                observation.Renewables.GetValueOrDefault(unit.Name),
                unit.Kw,
                $"$.renewables.{unit.Name}",
                errors
            );
        }

        foreach (var generator in generators)
        {
            var kw = observation.Generators.GetValueOrDefault(generator.Name)?.Kw ?? 0;
            CheckOutput(kw, generator.Kw, $"$.generators.{generator.Name}.kw", errors);
        }

        errors.ThrowIfAny();
        return observation;
    }

    public bool SaysTheSameAs(Observation other) => JsonSerializer.Serialize(this) == JsonSerializer.Serialize(other);

    public double? ShareOf(RenewableOptions unit) =>
        unit.Kw == 0 ? null
        : Renewables.TryGetValue(unit.Name, out var kw) ? Math.Clamp(kw / unit.Kw, 0, 1)
        : null;

    /// <summary>Puts what was measured in place of the estimates.</summary>
    public Island Correct(Island estimate) =>
        estimate with
        {
            Generators =
            [
                .. estimate.Generators.Select(generator =>
                    Generators.GetValueOrDefault(generator.Name) is { } reading
                        ? generator with
                        {
                            EnergyKwh = reading.EnergyKwh ?? generator.EnergyKwh,
                            InitialKw = Math.Clamp(reading.Kw ?? generator.InitialKw, 0, generator.Kw),
                        }
                        : generator
                ),
            ],
            Storage =
            [
                .. estimate.Storage.Select(battery =>
                    battery with
                    {
                        Soc = Storage.GetValueOrDefault(battery.Name)?.Soc ?? battery.Soc,
                    }
                ),
            ],
        };

    private static Dictionary<string, T> Known<T>(
        IReadOnlyDictionary<string, T> given,
        IEnumerable<string> names,
        string field,
        InputErrors errors
    )
    {
        var known = names.ToList();
        foreach (var name in given.Keys.Except(known, StringComparer.OrdinalIgnoreCase))
        {
            errors.Add(
                $"$.{field}.{name}",
                $"The study has no unit named '{Excerpt.Of(name)}' among its {field}.{Spelling.Suggest(name, known)}"
            );
        }

        var anyCase = new Dictionary<string, T>(given, StringComparer.OrdinalIgnoreCase);
        return known.Where(anyCase.ContainsKey).ToDictionary(name => name, name => anyCase[name]);
    }

    private static void CheckOutput(double kw, double ratedKw, string place, InputErrors errors)
    {
        if (kw < LeastShare * ratedKw || kw > GreatestShare * ratedKw)
        {
            errors.Add(place, Invariant($"Expected an output in kW, from 0 to the unit's {ratedKw:#,0.###}."));
        }
    }
}

/// <summary>A generator at the end of the step.</summary>
internal sealed record GeneratorReading
{
    /// <summary>What its fuel can still make. After refuelling, it is more than before.</summary>
    [NotNegative]
    public double? EnergyKwh { get; init; }

    public double? Kw { get; init; }
}

/// <summary>A battery at the end of the step.</summary>
internal sealed record StorageReading
{
    [Range(0.0, 1.0)]
    public required double Soc { get; init; }
}
