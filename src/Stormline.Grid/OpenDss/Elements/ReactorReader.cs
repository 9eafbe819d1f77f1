using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Grid.OpenDss;

/// <summary>Reads reactors. Of the ways to size one, the last that is used holds. An open one gives null.</summary>
internal sealed class ReactorReader(Circuit circuit)
{
    private const double DefaultKvar = 100;

    public Reactor? Read(DssObject reactor)
    {
        var sizing = reactor["kvar", "x", "z", "lmh", "z1", "rmatrix", "xmatrix"];
        var isMatrix = sizing?.Name is "z1" or "rmatrix" or "xmatrix";
        if (sizing is not null && reactor[isMatrix ? ["r", "rp"] : ["z0", "z2"]] is { } unused && unused.Text != "0")
        {
            unused.Statement.Warn(
                $"As in OpenDSS, {unused.Name} is not applied to {reactor}, which {sizing.Name} sizes."
            );
        }

        var ends = BranchEnds.Read(reactor, circuit, isMatrix);
        var (phases, ratio) = (ends.Connection.PhaseCount, circuit.FrequencyRatio(reactor));
        var ohms =
            !isMatrix ? ends.OnEachPhase(OfOnePhase(reactor, sizing, ends))
            : sizing!.Name == "z1" ? FromSequences(reactor, phases, ratio)
            : FromMatrices(reactor, phases, ratio);
        return ends.IsOpen ? null : ends.Fixed(ohms);
    }

    private Complex OfOnePhase(DssObject reactor, Property? sizing, BranchEnds ends)
    {
        var ratio = circuit.FrequencyRatio(reactor);
        var ohms = new Complex(
            reactor["r", "z"] switch
            {
                { Name: "z" } z => z.Impedance().Real,
                var r => r?.Number() ?? 0,
            },
            sizing?.Name switch
            {
                "x" => sizing.Number() * ratio,
                "z" => sizing.Impedance().Imaginary * ratio,
                "lmh" => sizing.Number() * 2 * Math.PI * circuit.FrequencyHz / 1000,
                _ => ends.KvarPerSiemens / (sizing?.Number() ?? DefaultKvar) * ratio,
            }
        );
        return reactor["rp"]?.Number() is > 0 and var rp ? ohms * rp / (ohms + rp) : ohms;
    }

    // OpenDSS couples the phases only where there are three.
    private static Matrix<Complex> FromSequences(DssObject reactor, int phases, double ratio)
    {
        Complex Sequence(string name)
        {
            var ohms = (reactor[name] ?? reactor.Required("z1")).Impedance();
            return new Complex(ohms.Real, ohms.Imaginary * ratio);
        }

        var (z0, z1, z2) = (Sequence("z0"), Sequence("z1"), Sequence("z2"));
        return PhaseMatrix.Of(phases, (i, j) =>
        {
            var turn = Complex.FromPolarCoordinates(1, 2 * Math.PI * (i - j) / 3);
            return phases == 1 ? z1
                : phases == 3 || i == j ? (z0 + z1 / turn + z2 * turn) / 3
                : 0;
        });
    }

    private static Matrix<Complex> FromMatrices(DssObject reactor, int phases, double ratio)
    {
        Matrix<Complex> Part(string name, Complex unit) =>
            reactor[name]?.Matrix(phases) is { } values
                ? PhaseMatrix.Of(phases, (i, j) => unit * values[i, j])
                : PhaseMatrix.Of(phases, (_, _) => 0);

        var (r, x) = (Part("rmatrix", Complex.One), Part("xmatrix", new Complex(0, ratio)));
        return reactor["parallel"]?.Flag() == true ? r * (r + x).Inverse() * x : r + x;
    }
}
