using System.Numerics;

namespace Stormline.Grid;

/// <summary>One branch of a load or a unit: the current that it draws at each voltage.</summary>
/// <param name="fixedSiemens">Its admittance at rated voltage.</param>
/// <param name="shares">Of that conductance and susceptance, at a voltage in per unit.</param>
internal sealed class Draw(
    Node from,
    Node to,
    double ratedVolts,
    Complex fixedSiemens,
    Func<double, (double Kw, double Kvar)> shares
)
{
    public Node From => from;

    public Node To => to;

    /// <summary>
    /// The part that stands in the network's matrix. It speeds the iteration, and behind a delta winding it is all
    /// that holds the voltages to ground.
    /// </summary>
    public Complex FixedSiemens => fixedSiemens;

    /// <summary>Its place among the three branches of a unit that follows only the positive-sequence voltage.</summary>
    public int? BalancedPhase { get; private init; }

    public static IEnumerable<Draw> Of(Load load)
    {
        var phases = Of(load.Connection, new Complex(load.Kw, load.Kvar), pu => VoltageLaws.Shares(load, pu), false);
        if (load.Connection.IsDelta || load.GroundingOhms is not { } ohms)
        {
            return phases;
        }

        var neutral = new Node(load.Bus, load.Connection.Terminal.Nodes[^1]);
        var siemens = 1 / (ohms + PhaseMatrix.SmallestOhms);
        return phases.Append(new Draw(neutral, new Node(load.Bus, 0), 1, siemens, _ => (1, 1)));
    }

    public static IEnumerable<Draw> Of(Resource unit) =>
        Of(
            unit.Connection,
            -new Complex(unit.Kw, unit.Kvar),
            pu => VoltageLaws.Shares(unit.Response, pu),
            unit.Response.IsBalanced && unit.Connection.PhaseCount == 3
        );

    public Complex Current(Complex volts)
    {
        var (kw, kvar) = shares(volts.Magnitude / ratedVolts);
        return new Complex(fixedSiemens.Real * kw, fixedSiemens.Imaginary * kvar) * volts;
    }

    private static IEnumerable<Draw> Of(
        Connection connection,
        Complex kva,
        Func<double, (double, double)> shares,
        bool isBalanced
    )
    {
        var (bus, volts) = (connection.Terminal.Bus, connection.BranchVolts);
        var siemens = Complex.Conjugate(kva) * 1000 / connection.PhaseCount / (volts * volts);
        return connection.Branches.Select(
            (branch, phase) =>
                new Draw(new Node(bus, branch.From), new Node(bus, branch.To), volts, siemens, shares)
                {
                    BalancedPhase = isBalanced ? phase : null,
                }
        );
    }
}
