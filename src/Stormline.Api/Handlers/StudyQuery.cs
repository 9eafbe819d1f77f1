using System.Globalization;
using Microsoft.AspNetCore.Http;
using Stormline.Inputs;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;

namespace Stormline.Api.Handlers;

/// <summary>The query string of the list of studies.</summary>
internal static class StudyQuery
{
    public const int LargestPage = 1000;

    private const int DefaultPage = 100;

    private static readonly Dictionary<string, StudyStatus> Statuses = Enum.GetValues<StudyStatus>()
        .ToDictionary(status => status.Word(), StringComparer.OrdinalIgnoreCase);

    public static IReadOnlyDictionary<string, string> Parameters { get; } =
        new Dictionary<string, string>
        {
            ["kind"] = "Only studies of this kind.",
            ["status"] = $"Only studies with this status: {string.Join(", ", Statuses.Keys)}.",
            ["limit"] = $"The size of a page, from 1 to {LargestPage}. Default {DefaultPage}.",
            ["after"] = "The 'next' of the page before.",
        };

    public static StudyFilter Read(IQueryCollection query, StudyKinds kinds)
    {
        var errors = new InputErrors();
        var status = Given("status", Statuses.ContainsKey, $"Expected one of {string.Join(", ", Statuses.Keys)}.");
        var limit = Given(
            "limit",
            text => PageSize(text) is >= 1 and <= LargestPage,
            $"Expected a whole number from 1 to {LargestPage}."
        );
        var filter = new StudyFilter(
            query["kind"].ToString() is { Length: > 0 } kind ? errors.Try(() => kinds.Listed(kind, "kind")) : null,
            status is null ? null : Statuses[status],
            limit is null ? DefaultPage : PageSize(limit),
            Given("after", StudyKey.IsValid, "Expected the 'next' of an earlier page.")
        );
        errors.ThrowIfAny();
        return filter;

        string? Given(string name, Func<string, bool> isValid, string expected)
        {
            var text = query[name].ToString();
            if (text.Length == 0 || isValid(text))
            {
                return text.Length == 0 ? null : text;
            }

            errors.Add(name, expected);
            return null;
        }
    }

    private static int PageSize(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var size) ? size : 0;
}
