namespace Stormline.Grid;

/// <summary>
/// How loads and units follow their voltage, as OpenDSS defines it. Each law gives the admittance at a voltage, as
/// shares of the conductance and the susceptance that draw the rated power at rated voltage.
/// </summary>
internal static class VoltageLaws
{
    private const double DropOutSteepness = 500;

    public static (double Kw, double Kvar) Shares(Load load, double pu)
    {
        if (load.Model == LoadModel.ConstantImpedance || pu <= Math.Min(load.LowPu, load.MinPu))
        {
            return (1, 1);
        }

        if (load.Model.FixesKvar)
        {
            return AtConstantKw(load.Model, pu, load.MinPu, load.MaxPu);
        }

        var isInside = pu > load.MinPu && pu <= load.MaxPu;
        var (power, current) = (Law(load, pu, isConstantCurrent: false), Law(load, pu, isConstantCurrent: true));
        return load.Model switch
        {
            LoadModel.ConstantKwQuadraticKvar when isInside => (power, 1),
            LoadModel.Exponential when isInside => (
                Math.Pow(pu, load.Exponents.Kw - 2),
                Math.Pow(pu, load.Exponents.Kvar - 2)
            ),
            LoadModel.ConstantCurrent => (current, current),
            LoadModel.Zip => (Zip(0), Zip(3)),
            _ => (power, power),
        };

        double Zip(int first) =>
            (load.Zip[first] + load.Zip[first + 1] * current + load.Zip[first + 2] * power)
            * (1 + Math.Tanh(DropOutSteepness * (pu - load.Zip[6])))
            / 2;
    }

    public static (double Kw, double Kvar) Shares(VoltageResponse unit, double pu)
    {
        if (unit.Model == LoadModel.ConstantImpedance || pu == 0)
        {
            return (1, 1);
        }

        var limited = 1 / (pu * unit.MinPu);
        return unit.LimitsCurrent && pu < unit.MinPu
            ? (limited, limited)
            : AtConstantKw(unit.Model, pu, unit.MinPu, unit.MaxPu);
    }

    // Outside its band, it is the impedance that it has at the edge.
    private static (double Kw, double Kvar) AtConstantKw(LoadModel model, double pu, double minPu, double maxPu)
    {
        var held = pu <= minPu ? minPu : Math.Min(pu, maxPu);
        var share = 1 / (held * held);
        var isReactance = model == LoadModel.ConstantKwFixedReactance || (model.FixesKvar && held != pu);
        return (share, isReactance ? 1 : share);
    }

    // Below its band, a load's current runs straight from its value at the edge to that of the rated impedance.
    private static double Law(Load load, double pu, bool isConstantCurrent)
    {
        double Current(double at) => isConstantCurrent ? 1 : 1 / at;

        var held = Math.Min(pu, load.MaxPu);
        return pu > load.MinPu
            ? Current(held) / held
            : double.Lerp(load.LowPu, Current(load.MinPu), (pu - load.LowPu) / (load.MinPu - load.LowPu)) / pu;
    }
}
