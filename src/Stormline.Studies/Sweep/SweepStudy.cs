using System.Globalization;
using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Sweep;

/// <summary>A sweep's members, each a request of its own. Members are numbered from 1.</summary>
internal sealed class SweepStudy
{
    public const string Kind = "sweep";
    public const int MostMembers = 2_000;

    private static readonly string[] FixedFields = ["kind", "id", "inputs"];
    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-ddTHH:mmzzz",
        "yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz",
        "yyyy-MM-ddTHH:mm'Z'",
        "yyyy-MM-ddTHH:mm:ss.FFFFFFF'Z'",
    ];

    private readonly string studyJson;
    private readonly List<string> parametersJson;

    private SweepStudy(SweepRequest request, JsonObject study, InputFiles files, DateTimeOffset? startAt)
    {
        Request = request;
        MemberFiles = files;
        MemberKind = study["kind"]?.ToString() ?? "";
        StartAt = startAt;

        // Kept as text: JSON nodes are not safe to read from several threads.
        studyJson = study.ToJsonString();
        parametersJson = [.. Expand(request).Select(parameters => parameters.ToJsonString())];
    }

    public SweepRequest Request { get; }

    public string MemberKind { get; }

    /// <summary>The files as a member's request names them.</summary>
    public InputFiles MemberFiles { get; }

    public DateTimeOffset? StartAt { get; }

    public int Count => parametersJson.Count;

    public static bool IsSweep(JsonObject request) =>
        Kind.Equals(request["kind"]?.ToString(), StringComparison.OrdinalIgnoreCase);

    /// <summary>Checks the sweep's own fields. Each member is checked by its kind.</summary>
    public static SweepStudy Load(JsonObject json, InputFiles files)
    {
        var errors = new InputErrors();
        var request = RequestReader.Read<SweepRequest>(json, errors);
        CheckVariants(request, errors);
        var startAt = ReadStart(request, errors);
        var file = request.Study is JsonValue path ? errors.Try(() => files.Open(path.ToString(), "$.study")) : null;
        if (request.Study is JsonArray)
        {
            errors.Add("$.study", "Expected the path of a request file, or a request in { }.");
        }

        errors.ThrowIfAny();
        var study = RequestReader.Parse(file ?? InputFile.FromText("$.study", request.Study.ToJsonString()));
        if (IsSweep(study))
        {
            throw new InputException("$.study", "A sweep cannot vary another sweep. Put all the fields in one 'vary'.");
        }

        study.Remove("id");
        study.Remove("inputs");
        return new SweepStudy(request, study, file is null ? files : new FilesBeside(file, files), startAt);
    }

    /// <summary>The fields that a member sets, by path.</summary>
    public JsonObject Parameters(int member) => JsonNode.Parse(parametersJson[member - 1])!.AsObject();

    public JsonObject MemberRequest(int member)
    {
        var request = Reread(studyJson);
        foreach (var (path, value) in Parameters(member))
        {
            FieldPath.Set(request, path, value?.DeepClone());
        }

        return Reread(request.ToJsonString());
    }

    private static JsonObject Reread(string json) => RequestReader.Parse(InputFile.FromText("$.study", json));

    private static IEnumerable<JsonObject> Expand(SweepRequest request)
    {
        var variants = request.List.Select(entry => entry.ToList()).DefaultIfEmpty([]);
        foreach (var (path, values) in request.Vary)
        {
            variants = variants.SelectMany(fields => values.Select(value => fields.Append(new(path, value)).ToList()));
        }

        return variants.Select(fields => new JsonObject(
            fields.Select(field => KeyValuePair.Create(field.Key, field.Value?.DeepClone()))
        ));
    }

    private static void CheckVariants(SweepRequest request, InputErrors errors)
    {
        var count = request.Vary.Values.Aggregate(Math.Max(1.0, request.List.Count), (product, values) =>
            product * values.Count
        );
        if (count > MostMembers)
        {
            errors.Add(
                request.Vary.Count > 0 ? "$.vary" : "$.list",
                FormattableString.Invariant(
                    $"This makes {count:N0} members, and a sweep may have {MostMembers:N0}. Split it."
                )
            );
        }
        else if (request.Vary.Count == 0 && request.List.Count == 0 && !errors.Any)
        {
            errors.Add("$.vary", "Give 'vary' or 'list', such as \"vary\": { \"stormsPerYear\": [0.5, 1, 2] }.");
        }

        foreach (var (path, values) in request.Vary)
        {
            Check($"$.vary.{path}", PathFault(path) ?? (values.Count == 0 ? "Give at least one value." : null));
        }

        foreach (var (index, entry) in request.List.Index())
        {
            foreach (var path in entry.Keys)
            {
                var twice = request.Vary.Keys.Contains(path, StringComparer.OrdinalIgnoreCase);
                Check($"$.list[{index}].{path}", PathFault(path) ?? (twice ? "This field is also in 'vary'." : null));
            }
        }

        void Check(string place, string? fault)
        {
            if (fault is not null)
            {
                errors.Add(place, fault);
            }
        }
    }

    private static string? PathFault(string path) =>
        !FieldPath.IsValid(path) ? "Expected a field's path, such as risk.alpha or generators[0].kw."
        : FixedFields.Contains(path, StringComparer.OrdinalIgnoreCase) ? "This field cannot be varied."
        : null;

    private static DateTimeOffset? ReadStart(SweepRequest request, InputErrors errors)
    {
        if (request.StartAt is null)
        {
            return null;
        }

        if (request.Nightly)
        {
            errors.Add("$.startAt", "Give 'startAt' or 'nightly', not both.");
        }

        var text = request.StartAt.Trim().Replace(' ', 'T');
        if (
            !DateTimeOffset.TryParseExact(
                text,
                TimeFormats,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var time
            )
        )
        {
            errors.Add(
                "$.startAt",
                "Expected a time with its offset, such as 2027-01-31T22:00:00Z or 2027-01-31T22:00-06:00."
            );
        }

        return time;
    }
}
