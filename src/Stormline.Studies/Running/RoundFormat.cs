namespace Stormline.Studies.Running;

/// <summary>
/// The version of the values that a study keeps between its rounds. A study that was interrupted under another starts
/// again, so raise it whenever those records change, or the way in which a request becomes a model.
/// </summary>
internal static class RoundFormat
{
    /// <summary>Release 1.0 wrote no version, which reads as 0.</summary>
    public const int Current = 2;

    /// <summary>What a live outage has issued and observed must outlast an upgrade, so it has no version.</summary>
    public static string Versioned(string name) =>
        name == "forecast" || name.StartsWith("live/", StringComparison.Ordinal) ? name : $"v{Current}/{name}";
}
