using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Reports;
using Stormline.Studies.Catalog;
using Stormline.Studies.Running;
using Stormline.Studies.Sweep;

namespace Stormline.Pipeline.Kinds;

/// <summary>The kinds of study that a host runs. A sweep can vary any of them.</summary>
internal sealed record StudyKinds(IReadOnlyList<StudyKind> All)
{
    /// <summary>The kind of a queue message that named none.</summary>
    public const string Unknown = "unknown";

    public static StudyKinds BuiltIn { get; } =
        new([
            .. from entry in StudyCatalog.All
            where entry.Load is not null
            select new StudyKind(entry.Kind, entry.Load!, KindReports.Render),
        ]);

    public IReadOnlyList<string> Names => [.. All.Select(kind => kind.Name), SweepStudy.Kind];

    /// <summary>What a listed study can be.</summary>
    public IReadOnlyList<string> Listed => [.. Names, Unknown];

    /// <summary>The kind that a request names, which is not a sweep.</summary>
    public StudyKind Of(JsonObject request)
    {
        var name = StudyCatalog.KindOf(request, Names);
        return All.First(kind => kind.Name == name);
    }

    public IStudy Load(JsonObject request, InputFiles files) => Of(request).Load(request, files);
}
