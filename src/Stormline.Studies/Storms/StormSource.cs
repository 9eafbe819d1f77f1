using Stormline.Inputs;
using Stormline.Uncertainty;
using Stormline.Uncertainty.Forecasts;

namespace Stormline.Studies.Storms;

/// <summary>
/// A study's scenarios, from a damage file or by sampling. Any of them can be drawn alone, on any worker.
/// </summary>
internal sealed class StormSource
{
    /// <summary>Sample 0 is planned on, this one tests the plan, and each later one is a replication.</summary>
    public const int FreshSample = 1;

    private readonly IReadOnlyList<StormScenario>? given;
    private readonly StormSampler sampler;
    private readonly LoadVariation? loads;
    private readonly int seed;

    private StormSource(IReadOnlyList<StormScenario>? given, StormSampler sampler, LoadVariation? loads, int seed) =>
        (this.given, this.sampler, this.loads, this.seed) = (given, sampler, loads, seed);

    public required int Count { get; init; }

    /// <summary>By line, the place in <see cref="PoleType.All"/> of the type that it stands on today.</summary>
    public required IReadOnlyList<int> ExistingTypes { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>Null unless the storms come from the climate of a known site.</summary>
    public required LocalClimate? Climate { get; init; }

    public bool IsSampled => given is null;

    /// <summary>The pole types that the scenarios say anything about. Any other never fails.</summary>
    public IReadOnlySet<int> NamedPoleTypes =>
        given is null
            ? Enumerable.Range(0, PoleType.All.Count).ToHashSet()
            : given.SelectMany(scenario => scenario.Failures).Select(failure => failure.PoleType).ToHashSet();

    /// <param name="lines">Every line of the feeder.</param>
    /// <param name="forecast">Without one, storms are sampled from the climate.</param>
    /// <returns>Null after adding errors.</returns>
    public static StormSource? Load(
        ScenarioOptions scenarios,
        PoleOptions poles,
        LoadOptions loads,
        int seed,
        IReadOnlyList<ExposedLine> lines,
        int loadCount,
        InputFiles files,
        InputErrors errors,
        Forecast? forecast = null
    ) =>
        errors.Try(() =>
        {
            var faults = new InputErrors();
            var warnings = new List<string>();
            var existing = PoleType.IndexOf(poles.Existing, "$.poles.existing", faults) ?? 0;
            var existingTypes = lines.Select(line => line.ExistingType ?? existing).ToList();
            var damage = FeederDamage.Of(lines, existingTypes, poles.Fragilities(faults), poles, scenarios.Repair);
            var given = scenarios.File is { } path
                ? faults.Try(() => DamageFile.Read(files.Open(path, "$.scenarios.file"), lines, existing, warnings))
                : null;
            var shape =
                loads.Shape is { } written ? faults.Try(() => LoadLevels.Read(written, files, warnings))
                : scenarios.File is null ? LoadLevels.Summer
                : null;
            LocalClimate? climate = null;
            faults.Try(() =>
            {
                climate =
                    (scenarios.File, forecast) is (null, null) ? LocalClimate.Read(scenarios, files, warnings) : null;
            });
            faults.ThrowIfAny();

            NameList.Warn(
                warnings,
                "The damage file decides the storms, so these fields have no effect",
                given is null ? [] : SamplingFields.Changed(scenarios, poles, loads)
            );
            if (given is null && !lines.Any(line => line.IsOverhead))
            {
                warnings.Add("The feeder has no overhead line, so no sampled storm damages it.");
            }

            var variation = shape is null ? null : new LoadVariation(shape, loads.Spread, loadCount);
            return new StormSource(given, new StormSampler(scenarios, forecast, damage, climate), variation, seed)
            {
                Count = given?.Count ?? scenarios.Count,
                ExistingTypes = existingTypes,
                Climate = climate,
                Warnings = warnings,
            };
        });

    /// <summary>The same storms, sampled on only one pole type for each line. A damage file keeps its rows.</summary>
    public StormSource On(IReadOnlyList<int> poleTypes) =>
        new(given, sampler.On(poleTypes), loads, seed)
        {
            Count = Count,
            ExistingTypes = ExistingTypes,
            Climate = Climate,
            Warnings = Warnings,
        };

    /// <summary>
    /// A warning when a damage file has no row for some of these pole types, which then look unbreakable.
    /// </summary>
    public IReadOnlyList<string> WarningsForOffered(IEnumerable<int> poleTypes)
    {
        var unnamed = poleTypes.Except(NamedPoleTypes).Order().Select(type => PoleType.All[type].Name).ToList();
        return unnamed.Count == 0
            ? []
            :
            [
                $"The damage file has no row for {string.Join(", ", unnamed)}, so a line on such poles never fails. "
                    + "If that is not meant, add their rows or leave them out of candidates.poleTypes.",
            ];
    }

    /// <param name="number">From 0. In a fresh sample it may pass <see cref="Count"/>.</param>
    /// <param name="sample">0 for the scenarios that are planned on. Any other gives fresh, independent storms.</param>
    public StormScenario Draw(int number, int sample = 0)
    {
        if (given is not null && sample != 0)
        {
            throw new InvalidOperationException("A damage file has no fresh storms.");
        }

        var streams = new RandomStreams(seed, sample, number);
        var scenario = given?[number] ?? sampler.Draw(streams);
        return loads?.AddTo(scenario, streams) ?? scenario;
    }
}
