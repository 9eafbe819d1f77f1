using System.Globalization;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;

namespace Stormline.Cli.Commands;

/// <summary>A study's status, for a terminal.</summary>
internal static class StatusText
{
    public static string Progress(StudyView study)
    {
        var stage = study.Stage ?? study.Status.Word();
        if (study.Members is { } members)
        {
            return $"{stage}: {members.Finished} of {members.Total} members finished, {members.Failed} failed";
        }

        string?[] figures =
        [
            study.Iteration > 0 ? $"iteration {study.Iteration}" : null,
            study.Objective is null ? null : $"objective {Number(study.Objective)}",
            study.Bound is null ? null : $"bound {Number(study.Bound)}",
            study.Gap is null ? null : $"gap {Percent(study.Gap)}",
        ];
        return string.Create(
                CultureInfo.InvariantCulture,
                $"{study.Seconds,6:F1} s  {stage,-24}  {string.Join("  ", figures.OfType<string>())}"
            )
            .TrimEnd();
    }

    public static string Number(double? value) =>
        value?.ToString(Math.Abs(value.Value) >= 10_000 ? "N0" : "0.####", CultureInfo.InvariantCulture) ?? "-";

    public static string Percent(double? share) => share?.ToString("0.00%", CultureInfo.InvariantCulture) ?? "-";
}
