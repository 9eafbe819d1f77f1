using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Design;
using Stormline.Studies.Networks;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Preparedness.Request;

/// <summary>What a design study's result says was bought.</summary>
/// <param name="Place">The path of its plan, for errors.</param>
internal sealed record BuiltDesign(DesignPlan Plan, NewGenerator Generator, string Place)
{
    public static BuiltDesign Nothing { get; } = new(new DesignPlan(), new NewGenerator(), "");

    public static BuiltDesign Read(DesignStart start, InputFiles files)
    {
        var file = files.Open(start.Result, "$.design.result");
        var result = RequestReader.Parse(file);
        if (result["kind"]?.ToString() is { } kind and not "design")
        {
            throw new InputException(
                "$.design.result",
                $"Expected the result of a design study, not of '{Excerpt.Of(kind)}'."
            );
        }

        return new BuiltDesign(
            Part<DesignPlan>(result["plan"], "plan")
                ?? throw new InputException(file.Place(1), "Expected the result of a design study, with its plan."),
            Part<NewGenerator>((result["request"] as JsonObject)?["generator"], "request.generator")
                ?? new NewGenerator(),
            $"{file.Path}: $.plan"
        );

        T? Part<T>(JsonNode? node, string path)
            where T : class
        {
            try
            {
                return node is JsonObject fields ? RequestReader.Read<T>(fields) : null;
            }
            catch (InputException exception)
            {
                throw new InputException([
                    .. exception.Errors.Select(error =>
                        error with
                        {
                            Place = $"{file.Path}: $.{path}{error.Place[1..]}",
                        }
                    ),
                ]);
            }
        }
    }

    /// <summary>Its switches, and those of a request's <c>switches</c>.</summary>
    public HashSet<BranchEnd> SwitchesWith(IReadOnlyList<NewSwitch> others, FeederNames names) =>
        [
            .. others
                .Select((site, index) => names.End(site, $"$.switches[{index}]"))
                .Concat(Plan.Switches.Select((site, index) => names.End(site, $"{Place}.switches[{index}]")))
                .OfType<BranchEnd>(),
        ];

    /// <summary>By line, the type of pole that it now stands on.</summary>
    public int[] PoleTypes(IReadOnlyList<int> existingTypes, FeederNames names, InputErrors errors)
    {
        var types = existingTypes.ToArray();
        foreach (var (index, hardening) in Plan.Hardening.Index())
        {
            var place = $"{Place}.hardening[{index}]";
            var type = PoleType.IndexOf(hardening.PoleType, $"{place}.poleType", errors);
            if (names.Line(hardening.Line, $"{place}.line") is { } line)
            {
                types[line] = type ?? existingTypes[line];
            }
        }

        return types;
    }
}
