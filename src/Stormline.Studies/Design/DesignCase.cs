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
    Feeder Feeder, DesignSpace Space, OperatingRules Rules, StormSource Storms, Investment? Given, IReadOnlyList<string> Warnings)
{
    private const int HoursInYear = 8760;

    public DesignRequest Request => Space.Request;

    public RadialNetwork Network => Space.Network;

    public AcAudit AcAudit { get; } = new(Feeder, Space.Network, Space.Request.Voltage);

    public IReadOnlyList<ExposedLine> ExposedLines => Exposed(Network);

    public static DesignCase Read(JsonObject json, InputFiles files)
    {
        var errors = new InputErrors();
        var request = RequestReader.Read<DesignRequest>(json, errors);
        CheckMethod(request, json, errors);

        var warnings = new List<string>();
        var feeder = errors.Try(() => DssReader.Read(files.Open(request.Feeder, "$.feeder"), files));
        feeder = feeder is not null && request.Coordinates is { } coordinates
            ? errors.Try(() => feeder.WithCoordinates(files.Open(coordinates, "$.coordinates"))) ?? feeder
            : feeder;
        if (feeder is null || errors.Try(() => BuildNetwork(request, feeder, errors, warnings)) is not { } network)
        {
            CheckFilesExist(request, files, errors);
            throw errors.ToException();
        }

        var priorities = LoadPriorities.Read(request.Loads, [.. feeder.Loads.Names], files, errors);
        var storms = StormSource.Load(
            request.Scenarios, request.Poles, WithFeederShape(request, feeder), request.Seed, Exposed(network), network.Loads.Length, files, errors);
        var names = new PlanNames(feeder, network, errors);
        var space = names.Space(request, storms?.ExistingType ?? 0);
        var given = request.Plan is { } plan ? names.Investment(plan, space.ExistingType) : null;
        if (storms is null || errors.Any)
        {
            throw errors.ToException();
        }

        var rules = new OperatingRules(request, network, priorities, ExistingGenerators(feeder, network, names, warnings));
        var offered = request.Solve.Method == SolveMethod.Evaluate ? given!.PoleTypes : space.PoleTypes.SelectMany(types => types);
        return new DesignCase(feeder, space, rules, storms, given,
        [
            .. feeder.Warnings,
            .. warnings,
            .. Limits.Widened(network, request.Voltage, Demand.Nominal(network)).Warnings(network, request.Voltage),
            .. storms.Warnings,
            .. storms.WarningsForOffered(offered.Where(type => type != space.ExistingType)),
            .. given is null ? [] : BrokenLimits(space, given),
        ]);
    }

    private static void CheckMethod(DesignRequest request, JsonObject json, InputErrors errors)
    {
        request.Solve.CheckPlanGiven(json, errors);
        if (request.Validation.Replications > 0 && request.Scenarios.File is not null)
        {
            errors.Add("$.validation.replications", "Replications need fresh storms, and a damage file has none.");
        }

        if (request.Validation.Replications == 1 || request.Validation.FreshStorms == 1)
        {
            errors.Add($"$.validation.{(request.Validation.Replications == 1 ? "replications" : "freshStorms")}", "A confidence interval needs at least 2. Give 0 for none.");
        }
    }

    // Without a feeder the other files cannot be read, but a missing one can still be named now.
    private static void CheckFilesExist(DesignRequest request, InputFiles files, InputErrors errors)
    {
        (string? Path, string Place)[] named =
            [(request.Coordinates, "$.coordinates"), (request.Loads.Priorities, "$.loads.priorities"), (request.Scenarios.File, "$.scenarios.file")];
        foreach (var (path, place) in named)
        {
            _ = path is null ? null : errors.Try(() => files.Open(path, place));
        }
    }

    private static RadialNetwork BuildNetwork(DesignRequest request, Feeder feeder, InputErrors errors, List<string> warnings)
    {
        var lines = new NameIndex("line", [.. feeder.Lines.Names]);
        var underground = request.Underground.Select((name, index) => lines.Find(name, $"$.underground[{index}]", errors)).OfType<int>();
        return NetworkBuilder.Build(feeder, underground.ToHashSet(), request.Poles.SpanFt, warnings);
    }

    private static List<ExposedLine> Exposed(RadialNetwork network) =>
        [.. network.Lines.Select(line => new ExposedLine(line.Name, line.Poles, line.Poles == 0 ? 0 : line.LengthFt / line.Poles))];

    // Sampled storms follow the feeder's own load shapes, summed, unless the request has a shape.
    private static LoadOptions WithFeederShape(DesignRequest request, Feeder feeder)
    {
        var shapes = feeder.Loads.Where(load => load.Kw > 0).GroupBy(load => load.Shape, load => load.Kw).Select(loads => (Shape: loads.Key, Kw: loads.Sum())).ToList();
        if (request.Loads.Shape is not null || request.Scenarios.File is not null || shapes.TrueForAll(loads => loads.Shape is null))
        {
            return request.Loads;
        }

        var hours = (int)Math.Clamp(shapes.Max(loads => (loads.Shape?.IntervalHours * loads.Shape?.Multipliers.Count) ?? 0), 1, HoursInYear);
        var levels = Enumerable.Range(0, hours).Select(hour => shapes.Sum(loads => loads.Kw * (loads.Shape?.At(hour) ?? 1)) / shapes.Sum(loads => loads.Kw));
        return request.Loads with { Shape = new JsonArray([.. levels.Select(level => (JsonNode)Math.Round(Math.Max(level, 0), 3))]) };
    }

    private static List<GeneratorSite> ExistingGenerators(Feeder feeder, RadialNetwork network, PlanNames names, List<string> warnings)
    {
        var sites = feeder.Generators.Where(generator => generator is { Phases: Phases.All, RatedKw: > 0 })
            .Select(generator => (Generator: generator, Node: names.NodeOf(generator.Bus) ?? -1))
            .Where(site => site.Node >= 0 && network.Nodes[site.Node].Phases == Phases.All).ToList();
        NameList.Warn(
            warnings,
            "A design counts on three-phase generators only, since an outage may come by night and last for days. These give nothing",
            feeder.Resources.Except(sites.Select(site => site.Generator)).Select(resource => resource.Name));
        return sites.ConvertAll(site => new GeneratorSite(
            site.Node, site.Generator.RatedKw, Math.Sqrt(Math.Max(0, Math.Pow(site.Generator.RatedKva, 2) - Math.Pow(site.Generator.RatedKw, 2)))));
    }

    private static IEnumerable<string> BrokenLimits(DesignSpace space, Investment given)
    {
        if (space.PriceOf(given) > space.Request.Budget)
        {
            yield return string.Create(CultureInfo.InvariantCulture, $"The given plan costs ${space.PriceOf(given):N0}, which is over the budget.");
        }

        if (given.Generators.Length > space.Request.Generator.MaxCount)
        {
            yield return "The given plan has more generators than generator.maxCount allows.";
        }
    }
}
