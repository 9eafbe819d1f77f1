using Stormline.Inputs;
using Stormline.Reports.Pages;
using Stormline.Studies.Restoration;

namespace Stormline.Reports.Restoration;

/// <summary>A restoration's first policy in plain words. A sentence that does not apply is empty.</summary>
internal sealed class RestorationWords(RestorationResult result)
{
    private readonly RestorationRequest request = result.Request;
    private readonly string name = result.Policies.Keys.First();
    private readonly PolicySummary policy = result.Policies.Values.First();
    private readonly bool isLive = result.Days.Count == 0;

    public string ShownDay =>
        result.Outage.Date is { } date
            ? FormattableString.Invariant(
                $"This section and the next two follow the {name} policy on its median day, {date:yyyy-MM-dd}."
            )
            : "";

    public string Policies =>
        isLive
            ? ""
            : Words.Sentences(
                result.Policies.Keys.Select(other => $"The {other} policy counts on {CountedOn(other)}.")
            );

    // A result of release 1.0 was planned by no such rules.
    public string Rules =>
        policy.Operation is null ? ""
        : Words.Sentences(
            result.Outage.Loads.Where(load => load.Critical).Select(load => load.Name).ToList() is [_, ..] critical
                ? "These loads are critical, and served while they can be: "
                    + $"{Excerpt.Of(string.Join(", ", critical), 200)}."
                : "No load is critical.",
            $"Unless its table says otherwise, a load stays on for {Words.Number(request.Operation.MinOnHours)} h "
                + $"or more, and off for {Words.Number(request.Operation.MinOffHours)} h.",
            request.Operation.DropPenaltyHours > 0
                ? "A drop in mid-step costs "
                    + $"{Words.Number(request.Operation.DropPenaltyHours)} h of that load's service."
                : "A drop in mid-step has no price."
        );

    private string Headline =>
        isLive
            ? $"In {Words.Count(result.Outage.Steps.Count, "step")}, the microgrids delivered {Delivered}."
            : $"At each step, choose the loads to carry by counting on {CountedOn(name)}.";

    private string Delivered =>
        $"{Words.Number(policy.Resilience)} {UnitOf(request)}"
        + (
            result.FullResilience > 0
                ? $", {Words.Percent(policy.Resilience / result.FullResilience)} of full service"
                : ""
        );

    private string Gain =>
        isLive
            ? ""
            : Words.Sentences(
                $"On {Words.Count(result.Days.Count, "unseen day")}, an outage's mean service is {Delivered}.",
                Other("fixed") is { } never
                    ? $"That is {Words.Change((policy.Resilience / never.Resilience) - 1, Words.Percent)} than with a "
                        + "forecast that is never updated."
                    : "",
                Other("foresight") is { } perfect
                    ? $"It is {Words.Percent(policy.Resilience / perfect.Resilience)} of what perfect foresight gives."
                    : ""
            );

    private string PriceOfCare =>
        Other("expectation") is { } bold && bold.Resilience > policy.Resilience
            ? $"Counting on the mean instead serves {Words.Percent((bold.Resilience / policy.Resilience) - 1)} "
                + $"more, and drops a load in {Words.Percent(bold.ShortfallRate)} of steps against "
                + $"{Words.Percent(policy.ShortfallRate)}."
            : "";

    private string BreakEven =>
        Other("persistence") is { Operation: { } theirs } bold && policy.Operation is { } own
            ? (bold.Resilience - policy.Resilience, theirs.DroppedWorth - own.DroppedWorth) switch
            {
                ( > 0 and var gain, > 0 and var dropped) => "Counting on the last measurement does worse only if "
                    + $"a drop costs more than {Words.Number(gain / dropped)} h of that load's service.",
                ( > 0, _) => "Counting on the last measurement served more on these days, and dropped no more.",
                ( < 0, >= 0) => "Counting on the last measurement does worse at any price for a drop.",
                _ => "",
            }
            : "";

    private string Critical =>
        policy.Operation?.CriticalShare switch
        {
            null => "",
            1 => "The critical loads had power throughout.",
            var share => $"The critical loads had power for {Words.Percent(share.Value)} of the time.",
        };

    private string Risk =>
        Words.Sentences(
            $"The forecast promises that wind and sun fall short in {Words.Percent(1 - request.Confidence)} of steps.",
            result.Forecast.MissRate is { } rate
                ? $"On {Words.Count(result.Forecast.TestDays, "day")} that it had not seen, they did in "
                    + $"{Words.Percent(rate)}."
                : "The whole history went into training, so no unseen day was left to check that on."
        );

    private string Ties =>
        request.Microgrids.Count == 1 ? ""
        : request.Networked ? "The microgrids share their power over ties with no limit."
        : "The microgrids each stand alone.";

    public static string UnitOf(RestorationRequest request) =>
        request.Measure == ResilienceMeasure.WeightedHours ? "weighted hours" : "weighted kWh";

    public Decision Decision() =>
        new(Headline)
        {
            Cost = Words.Sentences(
                $"{Words.Number(policy.GeneratorKwh)} kWh from diesel in an outage, and "
                    + $"{Words.Number(policy.SpillageKwh)} kWh spilled.",
                PriceOfCare,
                BreakEven
            ),
            Benefit = Words.Sentences(Gain, Critical),
            Certainty = Risk,
            Caution = Words.Sentences(Ties, "Voltages, line ratings and stability are not checked."),
        };

    public IEnumerable<KeyFigure> KeyFigures() =>
        [
            new("Resilience", Words.Number(policy.Resilience), $"{UnitOf(request)} an outage"),
            new("Energy served", $"{Words.Number(policy.ServedKwh)} kWh", "in an outage"),
            new(
                "Forecast misses",
                Words.OrMissing(result.Forecast.MissRate, Words.Percent),
                $"{Words.Percent(1 - request.Confidence)} promised"
            ),
            new("Steps that dropped a load", Words.Percent(policy.ShortfallRate), "after diesel made up what it could"),
        ];

    /// <summary>Null unless it was run beside the first policy, and both served some load.</summary>
    private PolicySummary? Other(string other) =>
        other != name && policy.Resilience > 0 && result.Policies.GetValueOrDefault(other) is { Resilience: > 0 } found
            ? found
            : null;

    private string CountedOn(string policyName)
    {
        var safe = $"the wind and sun that come {Words.Percent(request.Confidence)} of the time";
        return policyName switch
        {
            "fixed" => $"{safe}, by the history alone",
            "expectation" => "the mean forecast",
            "persistence" => "the last measurement",
            "foresight" => "what will really happen",
            _ => $"{safe}, given the measurements so far",
        };
    }
}
