using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Design;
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
internal sealed record CatalogEntry(string Kind, Type Request, Type Result, Func<JsonObject, InputFiles, IStudy>? Load);

/// <summary>Every kind of study, one line each.</summary>
internal static class StudyCatalog
{
    public static IReadOnlyList<CatalogEntry> All { get; } =
    [
        new("design", typeof(DesignRequest), typeof(DesignResult), DesignStudy.Load),
        new("preparedness", typeof(PreparednessRequest), typeof(PreparednessResult), PreparednessStudy.Load),
        new("islanding", typeof(IslandingRequest), typeof(IslandingResult), IslandingStudy.Load),
        new("pickup", typeof(PickupRequest), typeof(PickupResult), PickupStudy.Load),
        new(RestorationStudy.Kind, typeof(RestorationRequest), typeof(RestorationResult), RestorationStudy.Load),
        new("smps", typeof(SmpsRequest), typeof(SmpsResult), SmpsStudy.Load),
        new(SweepStudy.Kind, typeof(SweepRequest), typeof(SweepResult), Load: null),
    ];

    public static IReadOnlyList<string> Kinds { get; } = [.. All.Select(entry => entry.Kind)];

    /// <summary>The entry for a kind in any letter case.</summary>
    /// <param name="place">Where the kind was written, for the error when there is no such kind.</param>
    public static CatalogEntry Find(string? kind, string place)
    {
        var spelt = Spelt(kind, Kinds, place);
        return All.First(entry => entry.Kind == spelt);
    }

    /// <summary>Which of the known kinds a request names. Spells the request's <c>kind</c> as they do.</summary>
    public static string KindOf(JsonObject request, IReadOnlyList<string> known)
    {
        var kind = Spelt(request["kind"]?.ToString(), known, "$.kind");
        request["kind"] = kind;
        return kind;
    }

    /// <summary>The known kind that was written, in any letter case.</summary>
    public static string Spelt(string? written, IReadOnlyList<string> known, string place)
    {
        var hint = written is null ? "" : Spelling.Suggest(written, known);
        return known.FirstOrDefault(kind => kind.Equals(written, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(place, $"Expected one of {string.Join(", ", known)}.{hint}");
    }
}
