using System.Text.Json.Nodes;
using Stormline.Studies.Catalog;

namespace Stormline.TestHost.Releases;

/// <summary>A folder under <c>tests/releases</c>: what one release offered, took, gave and stored.</summary>
/// <remarks>
/// Its storage has a finished study with the id <c>KIND</c> for each kind, one that was interrupted with the id
/// <c>KIND-unfinished</c> for each but the sweep, a live restoration that waits for its second observation, and on the
/// queue a sweep whose files are stored inputs.
/// </remarks>
internal sealed record Release(string Folder)
{
    public const string LiveId = "restoration-live";

    public string Surface => Path.Combine(Folder, "surface.txt");

    /// <summary><c>KIND.json</c> for each kind, and the files that they name.</summary>
    public string Requests => Path.Combine(Folder, "requests");

    public string Results => Path.Combine(Folder, "results");

    public string Storage => Path.Combine(Folder, "storage.zip");

    /// <summary>The release's own kinds, which may be fewer than those of <see cref="StudyCatalog"/>.</summary>
    public IReadOnlyList<string> Kinds =>
        [.. Directory.GetFiles(Results).Select(path => Path.GetFileNameWithoutExtension(path)).Order()];

    public static string UnfinishedId(string kind) => $"{kind}-unfinished";

    /// <summary>What the live restoration's units gave in a step: 100 kW for each step so far.</summary>
    public static JsonObject Observation(int step) =>
        new()
        {
            ["step"] = step,
            ["renewables"] = new JsonObject { ["school-roof"] = 0.0, ["pier-turbine"] = 100.0 * step },
        };

    public string Request(string kind) => Path.Combine(Requests, $"{kind}.json");

    public string Result(string kind) => Path.Combine(Results, $"{kind}.json");
}
