using System.Numerics;

namespace Stormline.Grid;

/// <summary>
/// One phase of a load or generator: the current that it draws at each voltage, as OpenDSS defines it.
/// </summary>
internal sealed class Draw(Load load, Node from, Node to)
{
    private const double DropOutSteepness = 500;

    private readonly Complex ratedVoltAmperes = new Complex(load.Kw, load.Kvar) * 1000 / load.Connection.PhaseCount;
    private readonly double ratedVolts = load.Connection.BranchVolts;

    public Node From => from;

    public Node To => to;

    /// <summary>
    /// The part that stands in the network's matrix. It speeds the iteration, and behind a delta winding it is all
    /// that holds the voltages to ground.
    /// </summary>
    public Complex FixedSiemens => Complex.Conjugate(ratedVoltAmperes) / (ratedVolts * ratedVolts);

    public static IEnumerable<Draw> Of(Load load) =>
        load.Connection.Branches.Select(branch => new Draw(
            load,
            new Node(load.Bus, branch.From),
            new Node(load.Bus, branch.To)
        ));

    public static IEnumerable<Draw> Of(Resource resource) =>
        Of(
            new Load(resource.Connection, -resource.Kw, -resource.Kvar)
            {
                Name = resource.Name,
                Place = resource.Place,
                MinPu = 0.9,
                MaxPu = 1.1,
            }
        );

    public Complex Current(Complex volts) =>
        Complex.Conjugate(PowerPerSquaredPu(volts.Magnitude / ratedVolts)) * volts / (ratedVolts * ratedVolts);

    private Complex PowerPerSquaredPu(double pu)
    {
        if (load.Model == LoadModel.ConstantImpedance || pu <= Math.Min(load.LowPu, load.MinPu))
        {
            return ratedVoltAmperes;
        }

        if (pu < load.MinPu)
        {
            // The current runs straight from its value at the model's edge to that of the rated impedance.
            var (low, edge) = (ratedVoltAmperes * load.LowPu, PowerAtEdge(load.MinPu) / load.MinPu);
            return (low + (edge - low) * (pu - load.LowPu) / (load.MinPu - load.LowPu)) / pu;
        }

        return pu > load.MaxPu ? PowerAtEdge(load.MaxPu) / (load.MaxPu * load.MaxPu) : Power(pu) / (pu * pu);
    }

    private Complex PowerAtEdge(double pu) =>
        load.Model is LoadModel.ConstantKwQuadraticKvar or LoadModel.Exponential ? ratedVoltAmperes : Power(pu);

    private Complex Power(double pu)
    {
        var (watts, vars) = load.Model switch
        {
            LoadModel.ConstantKwQuadraticKvar or LoadModel.ConstantKwFixedReactance => (1, pu * pu),
            LoadModel.Exponential => (Math.Pow(pu, load.Exponents.Kw), Math.Pow(pu, load.Exponents.Kvar)),
            LoadModel.ConstantCurrent => (pu, pu),
            LoadModel.Zip => (Zip(pu, 0), Zip(pu, 3)),
            _ => (1.0, 1.0),
        };
        return new Complex(ratedVoltAmperes.Real * watts, ratedVoltAmperes.Imaginary * vars);
    }

    private double Zip(double pu, int first) =>
        (load.Zip[first] * pu * pu + load.Zip[first + 1] * pu + load.Zip[first + 2])
        * (1 + Math.Tanh(DropOutSteepness * (pu - load.Zip[6])))
        / 2;
}
