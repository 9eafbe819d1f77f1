using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Grid.OpenDss;

/// <summary>
/// A source's impedance, given in ohms, per unit, MVA or amps. After each line, OpenDSS makes the other ways agree with
/// the one used last, so a value that is left out comes from there.
/// </summary>
internal sealed class SourceImpedance
{
    private static readonly double Root3 = Math.Sqrt(3);

    private readonly Sequences ohms = new();
    private readonly Sequences perUnit = new();
    private Basis basis = Basis.Mva;
    private (double ThreePhase, double ToGround) mva = (2000, 2100);
    private (double ThreePhase, double ToGround) amps;
    private (double Positive, double Zero) xOverR = (4, 3);
    private double baseMva = 100;

    private SourceImpedance() => EndEdit();

    private enum Basis
    {
        Mva,
        Amps,
        Ohms,
    }

    public int Phases { get; private set; } = 3;

    public double Kv { get; private set; } = 115;

    /// <summary>Whether a fault to ground is stated as stronger than any zero-sequence impedance can make it.</summary>
    public bool IsImpossible { get; private set; }

    public Matrix<Complex> Ohms =>
        Phases != 3 || ohms.Negative == ohms.Positive
            ? PhaseMatrix.FromSequence(Phases, ohms.Positive, ohms.Zero)
            : PhaseMatrix.Of(3, (row, column) =>
            {
                var turn = Complex.FromPolarCoordinates(1, Math.Tau * (column - row) / 3);
                return (ohms.Zero + turn * ohms.Positive + ohms.Negative / turn) / 3;
            });

    public double BaseOhms => Kv * Kv / baseMva;

    public static SourceImpedance Of(DssObject source)
    {
        var impedance = new SourceImpedance();
        source.Replay(impedance.Apply, impedance.EndEdit);
        return impedance;
    }

    private void Apply(Property property)
    {
        switch (property.Name)
        {
            case "phases":
                Phases = property.Count();
                break;
            case "basekv":
                Kv = property.Positive();
                break;
            case "basemva":
                baseMva = property.Positive();
                break;
            case "x1r1":
                xOverR.Positive = property.NotNegative();
                break;
            case "x0r0":
                xOverR.Zero = property.NotNegative();
                break;
            case "mvasc3":
                (basis, mva.ThreePhase) = (Basis.Mva, property.Positive());
                break;
            case "mvasc1":
                (basis, mva.ToGround) = (Basis.Mva, property.Positive());
                break;
            case "isc3":
                (basis, amps.ThreePhase) = (Basis.Amps, property.Positive());
                break;
            case "isc1":
                (basis, amps.ToGround) = (Basis.Amps, property.Positive());
                break;
            case "r1" or "x1":
                (basis, ohms.Positive) = (Basis.Ohms, WithPart(ohms.Positive, property));
                ohms.Negative = WithPart(ohms.Negative, property);
                break;
            case "r0" or "x0":
                (basis, ohms.Zero) = (Basis.Ohms, WithPart(ohms.Zero, property));
                break;
            case "z1" or "z2" or "z0" or "puz1" or "puz2" or "puz0":
                basis = Basis.Ohms;
                (property.Name[0] == 'z' ? ohms : perUnit).Give(property.Name[^1], property.Impedance());
                break;
        }
    }

    private static Complex WithPart(Complex ohms, Property part) =>
        part.Name[0] == 'r' ? new(part.Number(), ohms.Imaginary) : new(ohms.Real, part.Number());

    private void EndEdit()
    {
        var mvaPerAmp = (ThreePhase: Root3 * Kv / 1000, ToGround: (Phases == 1 ? 1 : Root3) * Kv / 1000);
        IsImpossible = false;
        if (basis == Basis.Ohms)
        {
            SettleOhms();
        }
        else
        {
            var fromAmps = (amps.ThreePhase * mvaPerAmp.ThreePhase, amps.ToGround * mvaPerAmp.ToGround);
            mva = basis == Basis.Mva ? mva : fromAmps;
            SettleShortCircuit();
        }

        amps = (mva.ThreePhase / mvaPerAmp.ThreePhase, mva.ToGround / mvaPerAmp.ToGround);
    }

    // Once given, a per-unit impedance outranks one in ohms.
    private void SettleOhms()
    {
        if (perUnit.HasPositive)
        {
            (ohms.Positive, ohms.Negative) = (perUnit.Positive * BaseOhms, perUnit.Negative * BaseOhms);
            ohms.Zero = perUnit.Zero * BaseOhms;
        }

        ohms.Zero = Phases == 1 ? ohms.Positive : ohms.Zero;
        mva = (Kv * Kv / ohms.Positive.Magnitude, 3 * Kv * Kv / (2 * ohms.Positive + ohms.Zero).Magnitude);
    }

    private void SettleShortCircuit()
    {
        static Complex Direction(double ratio) => Complex.FromPolarCoordinates(1, Math.Atan(ratio));

        ohms.Negative = ohms.Positive = Direction(xOverR.Positive) * Kv * Kv / mva.ThreePhase;

        // A fault to ground sees |2 Z1 + Z0| = 3 kV² / MVA, which is a quadratic in |Z0|.
        var loop = 3 * Kv * Kv / mva.ToGround;
        var turned = 2 * ohms.Positive / Direction(xOverR.Zero);
        var size = Math.Sqrt(loop * loop - turned.Imaginary * turned.Imaginary) - turned.Real;
        IsImpossible = !(size > 0);
        ohms.Zero = double.IsFinite(size) ? size * Direction(xOverR.Zero) : ohms.Positive;
    }

    private sealed class Sequences
    {
        private readonly HashSet<char> given = [];

        public Complex Positive { get; set; }

        public Complex Negative { get; set; }

        public Complex Zero { get; set; }

        public bool HasPositive => given.Contains('1');

        /// <summary>The positive sequence also stands for those that were not given.</summary>
        public void Give(char sequence, Complex value)
        {
            bool Takes(char other) => sequence == other || (sequence == '1' && !given.Contains(other));

            Positive = Takes('1') ? value : Positive;
            Negative = Takes('2') ? value : Negative;
            Zero = Takes('0') ? value : Zero;
            given.Add(sequence);
        }
    }
}
