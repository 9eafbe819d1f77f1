using System.Globalization;
using System.Text.Json.Nodes;
using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Optimization;
using Stormline.Studies.Design.Operation;
using Stormline.Studies.Networks;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Design;

/// <summary>A design request with its files read and every name checked.</summary>
/// <param name="Given">The plan in the request, if it has one.</param>
internal sealed record DesignCase(
    Feeder Feeder,
    DesignSpace Space,
    OperatingRules Rules,
    StormSource Storms,
    Investment? Given,
    IReadOnlyList<string> Warnings
)
{
    public DesignRequest Request => Space.Request;

    public RadialNetwork Network => Space.Network;

    public AcAudit AcAudit { get; } = new(Feeder, Space.Network, Space.Request.Voltage);

    public IReadOnlyList<ExposedLine> ExposedLines => ExposedFeeder.LinesOf(Network);

    /// <summary>A storm with each line's wait for a crew, as it would be on the feeder as it stands.</summary>
    public StormTimeline TimelineOf(StormScenario storm) => TimelineOf(storm, Space.Nothing);

    /// <summary>A storm with the waits of this plan's own damage.</summary>
    public StormTimeline TimelineOf(StormScenario storm, Investment plan) =>
        new(Request.Crews is { } crews ? RepairWaits.AddTo(storm, Network, crews, plan) : storm, Rules);

    public static DesignCase Read(JsonObject json, InputFiles files)
    {
        var errors = new InputErrors();
        var request = RequestReader.Read<DesignRequest>(json, errors);
        CheckMethod(request, json, errors);
        var isSampled = request.Scenarios.File is null;
        request = request with
        {
            Crews = isSampled ? request.Crews ?? new() : request.Crews?.ForDamageFile(json["crews"] as JsonObject),
        };

        var warnings = new List<string>();
        var exposed = ExposedFeeder.Read(request, files, errors, warnings, sampled: request.Scenarios.File is null);
        if (exposed is not var (feeder, network))
        {
            CheckFilesExist(request, files, errors);
            throw errors.ToException();
        }

        var hasRate = json["stormsPerYear"] is not null;
        request = request with { Scenarios = request.Scenarios with { Site = request.Scenarios.SiteOf(feeder) } };
        request = hasRate ? StormRate.Given(request) : request;
        var (loads, lines) = (exposed.WithOwnShape(request.Loads, request.Scenarios), ExposedFeeder.LinesOf(network));
        var storms = StormSource.Load(
            request.Scenarios,
            request.Poles,
            loads,
            request.Seed,
            lines,
            network.Loads.Length,
            files,
            errors
        );
        request = hasRate || storms is null ? request : StormRate.Found(request, storms, feeder, warnings);
        var names = new PlanNames(feeder, network, errors);
        var space = names.Space(request, storms?.ExistingTypes ?? new int[lines.Count]);
        var given = request.Plan is { } plan ? names.Investment(plan, space.ExistingTypes) : null;
        if (storms is null || errors.Any)
        {
            throw errors.ToException();
        }

        var rules = new OperatingRules(
            request,
            network,
            exposed.Priorities,
            ExistingGenerators(feeder, network, names, warnings)
        );
        var offered =
            request.Solve.Method == SolveMethod.Evaluate
                ? given!.PoleTypes.Where((type, line) => type != space.ExistingTypes[line])
                : space.PoleTypes.SelectMany((types, line) => types.Except([space.ExistingTypes[line]]));
        return new DesignCase(
            feeder,
            space,
            rules,
            storms,
            given,
            [
                .. storms.WarningsForOffered(offered),
                .. warnings,
                .. storms.Warnings,
                .. Limits.Widened(network, request.Voltage, Demand.Nominal(network)).Warnings(network, request.Voltage),
                .. feeder.Warnings,
                .. given is null ? [] : BrokenLimits(space, given),
            ]
        );
    }

    private static void CheckMethod(DesignRequest request, JsonObject json, InputErrors errors)
    {
        request.Solve.CheckPlanGiven(json, errors);
        if (request.Crews?.Own == 0)
        {
            errors.Add("$.crews.own", "With no crew, no line is ever mended. Give 1 or more.");
        }

        if (request.Validation.Replications > 0 && request.Scenarios.File is not null)
        {
            errors.Add("$.validation.replications", "Replications need fresh storms, and a damage file has none.");
        }

        if (request.Validation.Replications == 1 || request.Validation.FreshStorms == 1)
        {
            errors.Add(
                $"$.validation.{(request.Validation.Replications == 1 ? "replications" : "freshStorms")}",
                "A confidence interval needs at least 2. Give 0 for none."
            );
        }
    }

    // Without a feeder the other files cannot be read, but a missing one can still be named now.
    private static void CheckFilesExist(DesignRequest request, InputFiles files, InputErrors errors)
    {
        (string? Path, string Place)[] named =
        [
            (request.Coordinates, "$.coordinates"),
            (request.Loads.Priorities, "$.loads.priorities"),
            (request.Loads.Customers, "$.loads.customers"),
            (request.Assets, "$.assets"),
            (request.Scenarios.File, "$.scenarios.file"),
        ];
        foreach (var (path, place) in named)
        {
            _ = path is null ? null : errors.Try(() => files.Open(path, place));
        }
    }

    private static List<GeneratorSite> ExistingGenerators(
        Feeder feeder,
        RadialNetwork network,
        PlanNames names,
        List<string> warnings
    )
    {
        var sites = feeder
            .Generators.Where(generator => generator is { Phases: Phases.All, RatedKw: > 0 })
            .Select(generator => (Generator: generator, Node: names.NodeOf(generator.Bus) ?? -1))
            .Where(site => site.Node >= 0 && network.Nodes[site.Node].Phases == Phases.All)
            .ToList();
        NameList.Warn(
            warnings,
            "A design counts on three-phase generators only, since an outage may come by night and last for days. "
                + "These give nothing",
            feeder.Resources.Except(sites.Select(site => site.Generator)).Select(resource => resource.Name)
        );
        return sites.ConvertAll(site => new GeneratorSite(
            site.Node,
            site.Generator.RatedKw,
            Math.Sqrt(Math.Max(0, Math.Pow(site.Generator.RatedKva, 2) - Math.Pow(site.Generator.RatedKw, 2)))
        ));
    }

    private static IEnumerable<string> BrokenLimits(DesignSpace space, Investment given)
    {
        if (space.PriceOf(given) > space.Request.Budget)
        {
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"The given plan costs ${space.PriceOf(given):N0}, which is over the budget."
            );
        }

        if (given.Generators.Length > space.Request.Generator.MaxCount)
        {
            yield return "The given plan has more generators than generator.maxCount allows.";
        }
    }
}
