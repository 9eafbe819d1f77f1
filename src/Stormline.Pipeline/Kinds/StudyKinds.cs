using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Reports.Design;
using Stormline.Reports.Islanding;
using Stormline.Reports.Pickup;
using Stormline.Reports.Preparedness;
using Stormline.Reports.Restoration;
using Stormline.Reports.Smps;
using Stormline.Studies.Design;
using Stormline.Studies.Islanding;
using Stormline.Studies.Pickup;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Restoration;
using Stormline.Studies.Smps;
using Stormline.Studies.Sweep;

namespace Stormline.Pipeline.Kinds;

/// <summary>The kinds of study that a host runs. A sweep can vary any of them.</summary>
internal sealed record StudyKinds(IReadOnlyList<StudyKind> All)
{
    /// <summary>One line a kind: <c>StudyKind.Of&lt;XResult&gt;("x", XStudy.Load, XReport.Render)</c>.</summary>
    public static StudyKinds BuiltIn { get; } = new(
    [
        StudyKind.Of<DesignResult>("design", DesignStudy.Load, DesignReport.Render),
        StudyKind.Of<PreparednessResult>("preparedness", PreparednessStudy.Load, PreparednessReport.Render),
        StudyKind.Of<IslandingResult>("islanding", IslandingStudy.Load, IslandingReport.Render),
        StudyKind.Of<PickupResult>("pickup", PickupStudy.Load, PickupReport.Render),
        StudyKind.Of<RestorationResult>(RestorationStudy.Kind, RestorationStudy.Load, RestorationReport.Render),
        StudyKind.Of<SmpsResult>("smps", SmpsStudy.Load, SmpsReport.Render),
    ]);

    public IReadOnlyList<string> Names => [.. All.Select(kind => kind.Name), SweepStudy.Kind];

    /// <summary>The kind that a request names. Spells the request's <c>kind</c> as the list does.</summary>
    public StudyKind Of(JsonObject request)
    {
        var written = request["kind"]?.ToString();
        var kind = All.FirstOrDefault(kind => kind.Name.Equals(written, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                "$.kind",
                $"Expected one of {string.Join(", ", Names)}.{(written is null ? "" : Spelling.Suggest(written, Names))}");
        request["kind"] = kind.Name;
        return kind;
    }
}
