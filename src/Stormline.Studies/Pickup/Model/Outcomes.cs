using Stormline.Optimization.Linear;
using Stormline.Uncertainty;
using Stormline.Uncertainty.Copulas;

namespace Stormline.Studies.Pickup.Model;

/// <summary>
/// What loads would take and renewables give. One outcome is an array of kW, by load and then unit, and within that by step.
/// </summary>
internal sealed class Outcomes
{
    private readonly PickupCase study;
    private readonly Forecast[] forecasts;
    private readonly Lazy<double[][]> planning;

    public Outcomes(PickupCase study)
    {
        this.study = study;
        var (request, steps) = (study.Request, Enumerable.Range(0, study.Steps).ToList());
        var loads = study.Radial.Loads.SelectMany(
            load => steps.Select(_ => new Forecast(load.Kw, request.ForecastError.Load)));
        var units = study.Units.SelectMany(unit => steps.Select(step => unit.Rating is PickupRenewable renewable
            ? new Forecast(renewable.ForecastKw[step], request.Wind.Contains(renewable)
                ? request.ForecastError.Wind
                : request.ForecastError.Solar, renewable.Kw)
            : default));
        forecasts = [.. loads, .. units];
        Expected = Array.ConvertAll(forecasts, forecast => forecast.Value);
        planning = new(() => [.. Sample(0, request.Scenarios.Count)]);
    }

    public double[] Expected { get; }

    /// <summary>The scenarios that a strategy plans on.</summary>
    public double[][] For(Strategy strategy) => strategy == Strategy.Unlimited ? [Expected] : planning.Value;

    public IEnumerable<double[]> Fresh() => Sample(1, study.Request.Scenarios.Fresh);

    /// <summary>The net load that an area adds in a step: the left side of the frequency limit.</summary>
    /// <param name="level">Of a load in a step.</param>
    public Func<double[], double> IncrementKw(Area area, int step, Func<int, int, double> level)
    {
        var terms = Terms(area, step)
            .Select(term => (term.Place, Factor: term.Sign * (term.Load is { } load ? level(load, term.Step) : 1)))
            .Where(term => term.Factor != 0).ToArray();
        return outcome => terms.Sum(term => term.Factor * outcome[term.Place]);
    }

    /// <summary>The same in a model, for a weighted sum of outcomes.</summary>
    public Expression IncrementKw(
        Area area, int step, Func<int, int, Expression> level, IReadOnlyList<(double[] Outcome, double Weight)> blend) =>
        Expression.Sum(Terms(area, step).Select(term =>
            term.Sign * blend.Sum(
                each => each.Weight * each.Outcome[term.Place]) * (term.Load is { } load ? level(load, term.Step) : 1)));

    private IEnumerable<(int Place, int Sign, int? Load, int Step)> Terms(Area area, int step)
    {
        foreach (var (at, sign) in new[] { (step, 1), (step - 1, -1) }.Where(side => side.Item1 >= 0))
        {
            foreach (var load in area.Loads)
            {
                yield return ((load * study.Steps) + at, sign, load, at);
            }

            foreach (var unit in area.Units)
            {
                yield return (((study.Radial.Loads.Length + unit) * study.Steps) + at, -sign, null, at);
            }
        }
    }

    private IEnumerable<double[]> Sample(int sample, int count)
    {
        var copula = new GaussianCopula(study.Request.ForecastError.Correlation);
        return Enumerable.Range(0, count).Select(
            scenario => copula.Draw(forecasts, new RandomStreams(study.Request.Seed, sample, scenario)
                .For("forecast errors")));
    }
}
