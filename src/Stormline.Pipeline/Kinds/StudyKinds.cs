using Stormline.Reports;
using Stormline.Studies.Catalog;
using Stormline.Studies.Results;
using Stormline.Studies.Running;

namespace Stormline.Pipeline.Kinds;

/// <summary>The kinds of study that a host runs, with their reports.</summary>
/// <param name="Render">Makes <c>report.html</c> and the tables.</param>
internal sealed record StudyKinds(StudyCatalog Catalog, Func<StudyResult, IReadOnlyList<OutputFile>> Render)
{
    /// <summary>The kind of a queue message that named none.</summary>
    public const string Unknown = "unknown";

    public static StudyKinds BuiltIn { get; } = new(StudyCatalog.BuiltIn, KindReports.Render);

    /// <summary>The kind to filter a list of studies by, which may be written in any letter case.</summary>
    public string Listed(string written, string place) =>
        StudyCatalog.Spelt(written, [.. Catalog.Kinds, Unknown], place);
}
