using System.Numerics;

namespace Stormline.Grid.OpenDss;

/// <summary>Reads a voltage source.</summary>
internal static class SourceReader
{
    private static readonly Complex IdealPu = new(1e-6, 1e-3);

    public static Source Read(DssObject source, Circuit circuit)
    {
        var impedance = SourceImpedance.Of(source);
        var (phases, ohms) = (impedance.Phases, impedance.Ohms);
        if (source["model"]?.Choice("thevenin", "ideal") == "ideal")
        {
            var ideal = (source["puzideal"]?.Impedance() ?? IdealPu) * impedance.BaseOhms;
            ohms = PhaseMatrix.FromSequence(phases, ideal, ideal);
        }
        else if (impedance.IsImpossible)
        {
            source.Warn(
                $"No real source has a fault to ground as strong as that of {source}, so its zero-sequence "
                    + "impedance is doubtful. Give both MVAsc3 and MVAsc1, or both Isc3 and Isc1."
            );
        }

        if (source["bus2"] is { } far && circuit.Terminal(far, 0, phases).Nodes.Any(node => node != 0))
        {
            far.Statement.Warn($"bus2 of {source} is not applied. The source is taken as grounded.");
        }

        var terminal = circuit.Terminal(
            source["bus1"] ?? new Property("bus1", "sourcebus", source.Definition),
            phases,
            phases
        );
        return new Source(terminal, impedance.Kv, source["pu"]?.Positive() ?? 1, source["angle"]?.Number() ?? 0, ohms)
        {
            Name = source.Name,
            Place = source.Place,
        };
    }
}
