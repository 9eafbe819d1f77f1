using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Grid.OpenDss;

/// <summary>Reads capacitors and reactors. Either is a shunt unless it names a second bus.</summary>
internal sealed class ShuntReader(Circuit circuit)
{
    private double RadiansPerSecond => 2 * Math.PI * circuit.FrequencyHz;

    /// <summary>A <see cref="Capacitor"/>, or a <see cref="Reactor"/> for one in series or given by a matrix.</summary>
    public Element ReadCapacitor(DssObject capacitor)
    {
        var connection = Wiring.Read(capacitor, circuit);
        var (near, far) = Ends(capacitor, connection);
        if (capacitor["kvar", "cuf", "cmatrix"] is { Name: "cmatrix" } matrix)
        {
            var microfarads = matrix.Matrix(connection.PhaseCount);
            var siemens = PhaseMatrix.Of(near.Nodes.Count, (i, j) =>
                new(0, RadiansPerSecond * microfarads[i, j] / 1e6)
            );
            return Impedance(capacitor, near, far, siemens.Inverse());
        }

        var steps = Steps(capacitor, connection);
        if (near.Bus != far.Bus)
        {
            return Impedance(capacitor, near, far, Diagonal(connection, -OhmsFor(connection, steps.Sum())));
        }

        if (capacitor["xl", "harm"]?.Numbers().Any(value => value > 0) == true)
        {
            capacitor.Warn($"The filter reactor of {capacitor} is left out.");
        }

        var stepsOn = !capacitor.IsInService
            ? 0
            : capacitor["states"]?.Numbers().Take(steps.Length).Count(state => state != 0) ?? steps.Length;
        var wired = connection.IsDelta
            ? connection
            : connection with
            {
                Terminal = near with { Nodes = [.. near.Nodes, far.Nodes[0]] },
            };
        return new Capacitor(wired, steps, stepsOn) { Name = capacitor.Name, Place = capacitor.Place };
    }

    public Reactor ReadReactor(DssObject reactor)
    {
        var connection = Wiring.Read(reactor, circuit);
        var (near, far) = Ends(reactor, connection);
        var (phases, resistance) = (connection.PhaseCount, reactor["r"]?.Number() ?? 0);
        var given = reactor["kvar", "x", "z", "lmh", "z1", "z0", "rmatrix", "xmatrix"];
        var ohms = given?.Name switch
        {
            null or "kvar" => Diagonal(connection, resistance + OhmsFor(connection, given?.Number() ?? 100)),
            "x" => Diagonal(connection, new Complex(resistance, given.Number())),
            "lmh" => Diagonal(connection, new Complex(resistance, given.Number() * RadiansPerSecond / 1000)),
            "z" => Diagonal(connection, given.Impedance()),
            "z1" or "z0" when reactor.Required("z1").Impedance() is var z1 => PhaseMatrix.FromSequence(
                phases,
                z1,
                phases == 1 ? z1 : reactor["z0"]?.Impedance() ?? z1
            ),
            _ => FromMatrices(reactor, phases),
        };
        ohms = reactor["rp"]?.Number() is > 0 and var rp ? InParallel(ohms, Diagonal(connection, rp)) : ohms;
        return Impedance(reactor, near, far, ohms);
    }

    private static Reactor Impedance(DssObject element, Terminal near, Terminal far, Matrix<Complex> ohms)
    {
        var name = element.Class == DssClass.Reactor ? element.Name : element.ToString();
        return ohms.IsFinite()
            ? new Reactor(near, far, ohms) { Name = name, Place = element.Place }
            : throw element.Fault("has values that give no finite impedance");
    }

    private static Complex OhmsFor(Connection connection, double kvar) =>
        new(0, Math.Pow(connection.BranchVolts, 2) * connection.PhaseCount / (kvar * 1000));

    private static Matrix<Complex> Diagonal(Connection connection, Complex ohms) =>
        PhaseMatrix.FromSequence(connection.PhaseCount, ohms, ohms);

    private static Matrix<Complex> InParallel(Matrix<Complex> one, Matrix<Complex> other) =>
        one * (one + other).Inverse() * other;

    private static Matrix<Complex> FromMatrices(DssObject reactor, int phases)
    {
        Matrix<Complex> Part(string name, Complex unit) =>
            reactor[name]?.Matrix(phases) is { } values
                ? PhaseMatrix.Of(phases, (i, j) => unit * values[i, j])
                : PhaseMatrix.Of(phases, (_, _) => 0);

        var (r, x) = (Part("rmatrix", Complex.One), Part("xmatrix", Complex.ImaginaryOne));
        return reactor["parallel"]?.Flag() == true ? InParallel(r, x) : r + x;
    }

    private (Terminal From, Terminal To) Ends(DssObject element, Connection connection) =>
        (
            new Terminal(connection.Terminal.Bus, [.. connection.Branches.Select(branch => branch.From)]),
            element["bus2"] is { IsNone: false } bus && !connection.IsDelta
                ? circuit.Terminal(bus, connection.PhaseCount, connection.PhaseCount)
                : new Terminal(
                    connection.Terminal.Bus,
                    [.. connection.Branches.Select(branch => connection.IsDelta ? branch.To : 0)]
                )
        );

    // One rating for several steps is shared among them.
    private double[] Steps(DssObject capacitor, Connection connection)
    {
        var rating = capacitor["kvar", "cuf"];
        var kvarPerUnit =
            rating?.Name == "cuf"
                ? RadiansPerSecond * Math.Pow(connection.BranchVolts, 2) * connection.PhaseCount / 1e9
                : 1;
        double[] steps = rating is null
            ? [1200]
            : [.. rating.NumberItems().Select(item => item.NotNegative() * kvarPerUnit)];
        var count = capacitor["numsteps"]?.Integer(1, 1000) ?? 1;
        return steps switch
        {
            [] => throw capacitor.Fault("needs a kvar"),
            [var total] => [.. Enumerable.Repeat(total / count, count)],
            _ => steps,
        };
    }
}
