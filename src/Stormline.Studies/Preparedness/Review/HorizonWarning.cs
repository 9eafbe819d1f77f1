using static System.FormattableString;

namespace Stormline.Studies.Preparedness.Review;

/// <summary>Says where the horizon ends before the losses do.</summary>
internal static class HorizonWarning
{
    private const string Verdict = "cuts losses off.";

    public static bool Is(string warning) => warning.Contains(Verdict, StringComparison.Ordinal);

    /// <returns>Null if every storm is over within it, with the plan and without.</returns>
    public static string? Of(StormRules rules, IReadOnlyList<StormReview> reviews)
    {
        var cut = reviews.Where(review => review.IsCutOff || review.IsBaselineCutOff).ToList();
        if (cut.Count == 0)
        {
            return null;
        }

        var hours = cut.Max(review => review.ServedShares.Length) * rules.StepHours;
        var planned = cut.FindAll(review => review.IsCutOff);
        var what =
            planned.Count == 0
                ? Invariant($"With nothing staged or hired, {cut.Count} of {reviews.Count} scenarios outlast it, ")
                    + "so the saving is understated."
                : Invariant($"{planned.Count} of {reviews.Count} scenarios outlast it, with up to ")
                    + Invariant($"{planned.Max(review => review.Outcome.LinesDown - review.Outcome.LinesMended)} ")
                    + Invariant($"of the lines down and {100 * planned.Max(review => 1 - review.ServedShares[^1]):0}% ")
                    + "of the load out at its end, so losses and the worth of crews are understated.";
        var remedy =
            rules.Request.HorizonHours is not null ? "Leave horizonHours out to cover the repairs."
            : hours >= rules.MostSteps * rules.StepHours ? "No horizon can be longer, so add crews."
            : "Lines are never mended where there is no crew.";
        return Invariant($"The horizon of {hours:0.##} hours {Verdict} {what} {remedy}");
    }
}
