using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Impact.Records;
using Stormline.Studies.Preparedness.Request;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms;
using Stormline.Studies.Storms.Repairs;
using Stormline.Uncertainty.Forecasts;

namespace Stormline.Studies.Impact;

/// <summary>An impact request with its files read and every name checked.</summary>
/// <param name="Record">The rows of <c>observed</c>. Null without it.</param>
internal sealed record ImpactCase(
    ImpactRequest Request,
    ExposedFeeder Exposed,
    BuiltFeeder Built,
    StormSource Storms,
    IReadOnlyList<PastOutage>? Record,
    IReadOnlyList<string> Warnings
)
{
    private const int UsualStorms = 200;

    // With this many, the 10th and 90th percentiles of severity are among those that are tried.
    private const int UsualSeverities = 25;

    public static ImpactCase Read(JsonObject json, InputFiles files)
    {
        var errors = new InputErrors();
        var request = WithDefaults(RequestReader.Read<ImpactRequest>(json, errors), json);
        var warnings = new List<string>();
        var exposed = ExposedFeeder.Read(request, files, errors, warnings, sampled: request.Scenarios.File is null);
        Forecast? forecast = null;
        List<PastOutage>? record = null;
        if (request.Observed is not null)
        {
            record = errors.Try(() => PastOutage.ReadAll(request, files, warnings));
            forecast = record?[0].Track;
        }
        else if (request.Calibrate)
        {
            errors.Add("$.calibrate", "There is nothing to fit to. Name a table of past outages in observed.");
        }
        else
        {
            request = exposed is null ? request : request with { Scenarios = request.Scenarios.Sited(exposed.Feeder) };
            errors.Try(() =>
            {
                forecast = request.Scenarios.ReadForecast(files);
            });
        }

        var design = (request.Design is { } start ? errors.Try(() => BuiltDesign.Read(start, files)) : null)
            ?? BuiltDesign.Nothing;
        var (feeder, network) = exposed ?? throw errors.ToException();
        var storms = StormSource.Load(
            request.Scenarios,
            request.Poles,
            request.Loads,
            request.Seed,
            ExposedFeeder.LinesOf(network),
            loadCount: 0,
            files,
            errors,
            forecast
        ) ?? throw errors.ToException();
        var built = BuiltFeeder.Of(feeder, network, storms.ExistingTypes, design, request.Switches, errors);
        if (built.Supply.Customers <= 0)
        {
            errors.Add("$.feeder", "The feeder has no customers, so no one can be out.");
        }

        if (request.Crews is { Own: 0 })
        {
            errors.Add("$.crews.own", "With no crews nothing is ever mended. Give at least 1.");
        }

        errors.ThrowIfAny();
        return new ImpactCase(
            request,
            exposed,
            built,
            storms.On(built.PoleTypes),
            record,
            [.. warnings, .. storms.Warnings, .. feeder.Warnings]
        );
    }

    /// <summary>A storm with the failures of the poles that stand on the feeder, and no others.</summary>
    public StormScenario Draw(int number)
    {
        var storm = Storms.Draw(number);
        return storm with
        {
            Failures = [.. storm.Failures.Where(failure => failure.PoleType == Built.PoleTypes[failure.Line])],
        };
    }

    /// <summary>The figures that every result has.</summary>
    public ImpactResult ResultOf(IReadOnlyList<StormImpact> storms)
    {
        var minutes = Over(storm => storm.CustomerMinutes);
        return new ImpactResult
        {
            Kind = ImpactStudy.Kind,
            Request = Request,
            Warnings = Warnings,
            Objective = minutes.Mean,
            Customers = Built.Supply.Customers,
            StormCount = storms.Count,
            PeakOutShare = Over(storm => storm.PeakOutShare),
            PolesDown = Over(storm => storm.PolesDown),
            SpansDown = Over(storm => storm.SpansDown),
            CrewHours = Over(storm => storm.CrewHours),
            HoursToHalf = Over(storm => storm.HoursToHalf),
            HoursToTenth = Over(storm => storm.HoursToTenth),
            CustomerMinutes = minutes,
        };

        Spread Over(Func<StormImpact, double> value) => Spread.Of(storms, value, storm => storm.Probability);
    }

    private static ImpactRequest WithDefaults(ImpactRequest request, JsonObject json)
    {
        var hasCount = json["scenarios"] is JsonObject scenarios && scenarios["count"] is not null;
        var count = hasCount ? request.Scenarios.Count : request.Observed is null ? UsualStorms : UsualSeverities;
        return request.Scenarios.File is not null
            ? request with
            {
                Crews = request.Crews?.ForDamageFile(json["crews"]),
            }
            : request with
            {
                Scenarios = request.Scenarios with { Count = count },
                Crews = request.Crews ?? new RepairCrews(),
            };
    }
}
