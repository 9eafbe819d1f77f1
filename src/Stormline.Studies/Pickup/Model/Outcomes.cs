using Stormline.Uncertainty;
using Stormline.Uncertainty.Copulas;

namespace Stormline.Studies.Pickup.Model;

/// <summary>Draws a study's samples of what loads would take and renewables give.</summary>
internal sealed class Outcomes
{
    private const int PlanningStream = 0;
    private const int FreshStream = 1;
    private const int FreshAtOnce = 200;

    private readonly PickupCase study;
    private readonly PowerForecast[] forecasts;
    private readonly Lazy<Sample> planning;

    public Outcomes(PickupCase study)
    {
        this.study = study;
        var (request, steps) = (study.Request, Enumerable.Range(0, study.Steps).ToList());
        forecasts =
        [
            .. from load in study.Radial.Loads
            from step in steps
            select new PowerForecast(load.Kw, request.ForecastError.Load),
            .. from unit in study.Units from step in steps select ForecastOf(unit.Rating, step),
        ];
        Expected = new Sample(study, [Array.ConvertAll(forecasts, forecast => forecast.Value)], 1);
        planning = new(() => Draw(PlanningStream, [.. Enumerable.Range(0, request.Scenarios.Count)]));
    }

    /// <summary>The forecast, as the only scenario.</summary>
    public Sample Expected { get; }

    /// <summary>The scenarios that a strategy plans on.</summary>
    public Sample For(Strategy strategy) => strategy == Strategy.Unlimited ? Expected : planning.Value;

    /// <summary>Scenarios that no strategy plans on, a few at a time to spare memory.</summary>
    public IEnumerable<Sample> Fresh() =>
        Enumerable
            .Range(0, study.Request.Scenarios.Fresh)
            .Chunk(FreshAtOnce)
            .Select(scenarios => Draw(FreshStream, scenarios));

    private PowerForecast ForecastOf(PickupUnit unit, int step)
    {
        var error = study.Request.ForecastError;
        return unit is PickupRenewable { ForecastKw: var forecastKw }
            ? new PowerForecast(forecastKw[step], study.Request.Wind.Contains(unit) ? error.Wind : error.Solar, unit.Kw)
            : default;
    }

    private Sample Draw(int stream, int[] scenarios)
    {
        var copula = new GaussianCopula(study.Request.ForecastError.Correlation);
        var randoms = scenarios.Select(scenario => new RandomStreams(study.Request.Seed, stream, scenario));
        return new Sample(
            study,
            randoms.Select(random => copula.Draw(forecasts, random.For("forecast errors"))),
            scenarios.Length
        );
    }
}
