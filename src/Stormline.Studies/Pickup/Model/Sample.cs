using Stormline.Optimization.Linear;

namespace Stormline.Studies.Pickup.Model;

/// <summary>Equally likely scenarios of what loads would take and renewables give. Arrays run over them.</summary>
internal sealed class Sample
{
    private readonly PickupCase study;
    private readonly double[][] kw;

    /// <param name="scenarios">Each holds kW by load and then unit, and within that by step.</param>
    public Sample(PickupCase study, IEnumerable<double[]> scenarios, int count)
    {
        (this.study, Count) = (study, count);
        var places = study.Steps * (study.Radial.Loads.Length + study.Units.Count);
        kw = [.. Enumerable.Range(0, places).Select(_ => new double[count])];
        foreach (var (index, scenario) in scenarios.Index())
        {
            for (var place = 0; place < places; place++)
            {
                kw[place][index] = scenario[place];
            }
        }
    }

    public int Count { get; }

    public static void AddTo(double[] sum, double factor, double[] values)
    {
        for (var scenario = 0; scenario < sum.Length && factor != 0; scenario++)
        {
            sum[scenario] += factor * values[scenario];
        }
    }

    public double[] LoadKw(int load, int step) => kw[(load * study.Steps) + step];

    public double[] UnitKw(int unit, int step) => LoadKw(study.Radial.Loads.Length + unit, step);

    /// <summary>The net load that an area adds in a step: the left side of the frequency limit.</summary>
    /// <param name="level">Of a load in a step.</param>
    public double[] IncrementsKw(Area area, int step, Func<int, int, double> level)
    {
        var increments = new double[Count];
        foreach (var (values, sign, load, at) in Terms(area, step))
        {
            AddTo(increments, sign * (load is { } index ? level(index, at) : 1), values);
        }

        return increments;
    }

    /// <summary>The same in a model, for a blend of the scenarios.</summary>
    public Expression IncrementKw(Area area, int step, Func<int, int, Expression> level, Blend blend) =>
        Expression.Sum(
            Terms(area, step)
                .Select(term =>
                    term.Sign * blend.MeanOf(term.Kw) * (term.Load is { } load ? level(load, term.Step) : 1)
                )
        );

    public Blend Tail(double[] byScenario) => Blend.Tail(byScenario, study.IslandAlpha);

    public double CvarKw(double[] byScenario) => Tail(byScenario).MeanOf(byScenario);

    private IEnumerable<(double[] Kw, int Sign, int? Load, int Step)> Terms(Area area, int step)
    {
        for (var at = Math.Max(0, step - 1); at <= step; at++)
        {
            var sign = at == step ? 1 : -1;
            foreach (var load in area.Loads)
            {
                yield return (LoadKw(load, at), sign, load, at);
            }

            foreach (var unit in area.Units.Where(unit => study.Units[unit].Rating is PickupRenewable))
            {
                yield return (UnitKw(unit, at), -sign, null, at);
            }
        }
    }
}
