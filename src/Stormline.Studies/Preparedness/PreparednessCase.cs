using System.Text.Json.Nodes;
using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Preparedness.Request;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms;
using Stormline.Uncertainty;
using Stormline.Uncertainty.Forecasts;

namespace Stormline.Studies.Preparedness;

/// <summary>A preparedness request with its files read and every name checked.</summary>
/// <param name="Given">The plan in the request, if it has one.</param>
internal sealed record PreparednessCase(
    Feeder Feeder,
    StormRules Rules,
    StormSource Storms,
    Forecast? Forecast,
    Staging? Given,
    IReadOnlyList<string> Warnings
)
{
    private const double FarKm = 500;

    public PreparednessRequest Request => Rules.Request;

    public AcAudit AcAudit { get; } = new(Feeder, Rules.Network, Rules.Request.Voltage);

    public IReadOnlyList<ExposedLine> ExposedLines => ExposedFeeder.LinesOf(Rules.Network);

    public static PreparednessCase Read(JsonObject json, InputFiles files)
    {
        var errors = new InputErrors();
        var request = RequestReader.Read<PreparednessRequest>(json, errors);
        request.Solve.CheckPlanGiven(json, errors);
        CheckNumbers(request, errors);

        var warnings = new List<string>();
        var exposed = ExposedFeeder.Read(request, files, errors, warnings, sampled: request.Scenarios.File is null);
        request = exposed is null ? request : request with { Scenarios = request.Scenarios.Sited(exposed.Feeder) };
        Forecast? forecast = null;
        errors.Try(() =>
        {
            forecast = request.Scenarios.ReadForecast(files);
        });
        var design = (request.Design is { } start ? errors.Try(() => BuiltDesign.Read(start, files)) : null)
            ?? BuiltDesign.Nothing;
        var (feeder, network) = exposed ?? throw errors.ToException();
        var crews = request.Crews.Filled(json["crews"] as JsonObject, request.Scenarios.File is null, network);
        request = request with { Crews = crews };
        var loads = exposed.WithOwnShape(request.Loads, request.Scenarios);
        var names = new FeederNames(feeder, network, errors);
        var storms = StormSource.Load(
            request.Scenarios,
            request.Poles,
            loads,
            request.Seed,
            ExposedFeeder.LinesOf(network),
            network.Loads.Length,
            files,
            errors,
            forecast
        );
        var zones = new ZoneGraph(feeder, network, design.SwitchesWith(request.Switches, names));
        var rules = new StormRules(
            request,
            zones,
            ThreePhaseNetwork.Of(feeder, zones.Network),
            new UnitReader(request, network, names, errors).Read(feeder, design, warnings),
            Regions.Read(request.Crews, network, names, errors),
            exposed.Priorities,
            design.PoleTypes(storms?.ExistingTypes ?? new int[network.Lines.Length], names, errors)
        );
        var given = request.Plan is { } plan
            ? new PlanReader(rules, names, errors).Read(plan, json["plan"], warnings)
            : null;
        if (storms is null || errors.Any)
        {
            throw errors.ToException();
        }

        return new PreparednessCase(
            feeder,
            rules,
            storms.On(rules.PoleTypes),
            forecast,
            given,
            [
                .. Doubts(rules, storms, forecast),
                .. warnings,
                .. storms.Warnings,
                .. PhaseLimits.Widened(rules.Phases, request.Voltage).Warnings(network, request.Voltage),
                .. feeder.Warnings,
            ]
        );
    }

    /// <param name="sample">0 for the storms that are planned on.</param>
    public Outage OutageOf(StormScenario scenario, int number, int sample = 0)
    {
        var spread = Storms.IsSampled ? Request.Scenarios.Sun.Spread : 0;
        return new Outage(
            Rules,
            scenario,
            1 + (spread * new RandomStreams(Request.Seed, sample, number).For("sun").NextNormal())
        );
    }

    private static void CheckNumbers(PreparednessRequest request, InputErrors errors)
    {
        if (request.HorizonHours / request.StepHours > Horizon.MostSteps)
        {
            errors.Add(
                "$.horizonHours",
                $"The horizon may have at most {Horizon.MostSteps} steps. Shorten it, or lengthen stepHours."
            );
        }

        if (request.Validation.FreshStorms == 1)
        {
            errors.Add("$.validation.freshStorms", "A confidence interval needs at least 2. Give 0 for none.");
        }

        foreach (var (index, _) in request.Validation.Alphas.Index().Where(alpha => alpha.Item is < 0 or >= 1))
        {
            errors.Add($"$.validation.alphas[{index}]", "Must be at least 0 and below 1.");
        }
    }

    private static IEnumerable<string> Doubts(StormRules rules, StormSource storms, Forecast? forecast)
    {
        foreach (var warning in forecast?.Track.Warnings ?? [])
        {
            yield return warning;
        }

        if (forecast?.NearestKm > FarKm)
        {
            yield return FormattableString.Invariant(
                $"The track comes no nearer than {forecast.NearestKm:N0} km. In scenarios.site, west is negative."
            );
        }

        if (forecast is null && storms.IsSampled)
        {
            yield return "The request has no forecast, so the storms are drawn from the climate.";
        }

        if (rules.Request.HorizonHours is { } hours && rules.MostSteps != rules.StepsDown(hours))
        {
            yield return FormattableString.Invariant(
                $"The horizon is rounded up to whole steps: {rules.MostSteps * rules.StepHours:0.##} hours."
            );
        }

        var unnamed = rules
            .PoleTypes.Where((type, line) => type != storms.ExistingTypes[line])
            .Except(storms.NamedPoleTypes)
            .Select(type => PoleType.All[type].Name)
            .ToList();
        if (unnamed.Count > 0)
        {
            yield return $"The damage file has no row for {NameList.Of(unnamed)}, so the lines that the design put on "
                + "such poles never fail.";
        }
    }
}
