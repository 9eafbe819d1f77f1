using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Design;
using Stormline.Studies.Impact;
using Stormline.Studies.Islanding;
using Stormline.Studies.Pickup;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Preparedness.Request;
using Stormline.Studies.Restoration;
using Stormline.Studies.Running;
using Stormline.Studies.Smps;
using Stormline.Studies.Sweep;

namespace Stormline.Studies.Catalog;

/// <param name="Load">Validates a request and its files. Null for a sweep, which only runs other studies.</param>
internal sealed record CatalogEntry(string Kind, Type Request, Type Result, Func<JsonObject, InputFiles, IStudy>? Load)
{
    /// <summary>Whether the objective is a value to raise, such as load served, and not a cost.</summary>
    public bool Maximises { get; init; }

    /// <summary>A result's plan as a request's <c>plan</c>. Null for a kind that cannot start from one.</summary>
    public Func<JsonObject, JsonNode?>? PlanOf { get; init; }
}

/// <summary>The kinds of study, by name.</summary>
internal sealed record StudyCatalog(IReadOnlyList<CatalogEntry> Entries)
{
    public static StudyCatalog BuiltIn { get; } =
        new([
            new("design", typeof(DesignRequest), typeof(DesignResult), DesignStudy.Load) { PlanOf = PlanField },
            new("preparedness", typeof(PreparednessRequest), typeof(PreparednessResult), PreparednessStudy.Load)
            {
                PlanOf = PlanField,
            },
            new(ImpactStudy.Kind, typeof(ImpactRequest), typeof(ImpactResult), ImpactStudy.Load),
            new("islanding", typeof(IslandingRequest), typeof(IslandingResult), IslandingStudy.Load)
            {
                Maximises = true,
            },
            new("pickup", typeof(PickupRequest), typeof(PickupResult), PickupStudy.Load) { Maximises = true },
            new(RestorationStudy.Kind, typeof(RestorationRequest), typeof(RestorationResult), RestorationStudy.Load)
            {
                Maximises = true,
            },
            new("smps", typeof(SmpsRequest), typeof(SmpsResult), SmpsStudy.Load) { PlanOf = SmpsResult.PlanOf },
            new(SweepStudy.Kind, typeof(SweepRequest), typeof(SweepResult), Load: null),
        ]);

    public IReadOnlyList<string> Kinds => [.. Entries.Select(entry => entry.Kind)];

    public static Sense SenseOf(string kind) =>
        BuiltIn.Entries.Any(entry => entry.Maximises && entry.Kind.Equals(kind, StringComparison.OrdinalIgnoreCase))
            ? Sense.Maximise
            : Sense.Minimise;

    /// <summary>The entry for a kind in any letter case.</summary>
    /// <param name="place">Where the kind was written, for the error when there is no such kind.</param>
    public CatalogEntry Find(string? kind, string place)
    {
        var spelt = Spelt(kind, Kinds, place);
        return Entries.First(entry => entry.Kind == spelt);
    }

    /// <summary>Loads a request that is not a sweep, and spells its <c>kind</c> as the catalog does.</summary>
    public IStudy Load(JsonObject request, InputFiles files)
    {
        var entry = Find(request["kind"]?.ToString(), "$.kind");
        request["kind"] = entry.Kind;
        return entry.Load!(request, files);
    }

    /// <summary>The known kind that was written, in any letter case.</summary>
    public static string Spelt(string? written, IReadOnlyList<string> known, string place)
    {
        var hint = written is null ? "" : Spelling.Suggest(written, known);
        return known.FirstOrDefault(kind => kind.Equals(written, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(place, $"Expected one of {string.Join(", ", known)}.{hint}");
    }

    private static JsonNode? PlanField(JsonObject result) => result["plan"]?.DeepClone();
}
