using System.Numerics;

namespace Stormline.Grid.OpenDss;

/// <summary>
/// Reads a voltage source, whose impedance is given in ohms, per unit, or by its short-circuit strength.
/// </summary>
internal static class SourceReader
{
    public static Source Read(DssObject source, Circuit circuit)
    {
        var phases = source["phases"]?.Count() ?? 3;
        var kv = source["basekv"]?.Positive() ?? 115;
        var last = source["mvasc3", "mvasc1", "isc3", "isc1", "r1", "x1", "r0", "x0", "z1", "z0", "puz1", "puz0"];
        var (z1, z0) = last?.Name switch
        {
            null or ['m' or 'i', ..] => FromShortCircuit(source, kv, phases),
            ['p', ..] => FromPerUnit(source, kv * kv / (source["basemva"]?.Positive() ?? 100)),
            _ => FromOhms(source),
        };
        if (source["bus2"] is { } far && circuit.Terminal(far, 0, phases).Nodes.Any(node => node != 0))
        {
            far.Statement.Warn($"bus2 of {source} is not applied. The source is taken as grounded.");
        }

        if (source["sequence"] is { } sequence && sequence.Choice("positive", "negative", "zero") != "positive")
        {
            sequence.Statement.Warn($"sequence={sequence.Text} is not applied. The source is of positive sequence.");
        }

        var terminal = circuit.Terminal(
            source["bus1"] ?? new Property("bus1", "sourcebus", source.Definition),
            phases,
            phases
        );
        var impedance = PhaseMatrix.FromSequence(phases, z1, phases == 1 ? z1 : z0);
        return new Source(terminal, kv, source["pu"]?.Positive() ?? 1, source["angle"]?.Number() ?? 0, impedance)
        {
            Name = source.Name,
            Place = source.Place,
        };
    }

    private static (Complex Z1, Complex Z0) FromOhms(DssObject source)
    {
        var z1 = source["z1"]?.Impedance() ?? new Complex(1.65, 6.6);
        var z0 = source["z0"]?.Impedance() ?? source["z1"]?.Impedance() ?? new Complex(1.9, 5.7);
        return (
            new Complex(source["r1"]?.Number() ?? z1.Real, source["x1"]?.Number() ?? z1.Imaginary),
            new Complex(source["r0"]?.Number() ?? z0.Real, source["x0"]?.Number() ?? z0.Imaginary)
        );
    }

    private static (Complex Z1, Complex Z0) FromPerUnit(DssObject source, double baseOhms)
    {
        var z1 = source.Required("puz1").Impedance();
        return (z1 * baseOhms, (source["puz0"]?.Impedance() ?? z1) * baseOhms);
    }

    private static (Complex Z1, Complex Z0) FromShortCircuit(DssObject source, double kv, int phases)
    {
        double Mva(Property? strength, double otherwise) =>
            strength?.Positive() * (strength?.Name[0] == 'i' ? (phases == 1 ? 1 : Math.Sqrt(3)) * kv / 1000 : 1)
            ?? otherwise;

        Complex Direction(string ratio, double otherwise) =>
            Complex.FromPolarCoordinates(1, Math.Atan(source[ratio]?.NotNegative() ?? otherwise));

        var z1 = Direction("x1r1", 4) * kv * kv / Mva(source["mvasc3", "isc3"], 2000);

        // A fault to ground sees |2 Z1 + Z0| = 3 kV² / MVA, which is a quadratic in |Z0|.
        var direction = Direction("x0r0", 3);
        var loop = 3 * kv * kv / Mva(source["mvasc1", "isc1"], 2100);
        var turned = 2 * z1 / direction;
        var size = Math.Sqrt(loop * loop - turned.Imaginary * turned.Imaginary) - turned.Real;
        return (z1, size > 0 ? size * direction : z1);
    }
}
