using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Grid;

/// <summary>A voltage behind an impedance: the transmission system, as the substation sees it.</summary>
/// <param name="BaseKv">Line to line, or to ground for a source with one phase.</param>
internal sealed record Source(
    Terminal Terminal,
    double BaseKv,
    double Pu,
    double AngleDeg,
    Matrix<Complex> ImpedanceOhms
) : Element
{
    public string Bus => Terminal.Bus;

    public double BaseVoltsToGround =>
        BaseKv * 1000 / (Terminal.Nodes.Count == 1 ? 1 : 2 * Math.Sin(Math.PI / Terminal.Nodes.Count));
}

/// <summary>A fixed impedance, in series or as a shunt. A series capacitor is one with a negative reactance.</summary>
internal sealed record Reactor(Terminal From, Terminal To, Matrix<Complex> ImpedanceOhms) : Element
{
    public bool IsSeries => From.Bus != To.Bus;
}

/// <summary>A shunt capacitor bank.</summary>
/// <param name="StepsKvar">At rated voltage, for all phases together.</param>
/// <param name="StepsOn">How many steps, from the first, the file leaves switched on.</param>
internal sealed record Capacitor(Connection Connection, IReadOnlyList<double> StepsKvar, int StepsOn) : Element
{
    /// <summary>What the resistance in each step's leads takes at rated voltage.</summary>
    public required IReadOnlyList<double> StepsLossKw { get; init; }

    public string Bus => Connection.Terminal.Bus;

    public Phases Phases => Connection.Terminal.Phases;

    public double RatedKvar => StepsKvar.Sum();
}
