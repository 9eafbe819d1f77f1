using System.Numerics;

namespace Stormline.Grid.OpenDss;

/// <summary>Reads transformers and autotransformers. One with an open terminal gives null.</summary>
internal sealed class TransformerReader(Circuit circuit)
{
    private const double SmallestReactancePu = 1e-8;

    private readonly ILookup<string, TapSetting> taps = TapSetting.All(circuit);

    public Transformer? Read(DssObject transformer)
    {
        var draft = TransformerDraft.Of(transformer, circuit, taps[transformer.Name]);
        var (phases, isAuto) = (draft.Phases, transformer.Class == DssClass.AutoTrans);
        var open = OpenState.ByTerminal(transformer, draft.Windings.Count, phases, phases + 1);
        if (Array.Exists(open, conductors => !conductors.AsSpan(0, phases).Contains(false)))
        {
            return null;
        }

        Winding Build(WindingDraft winding, int i)
        {
            var bus = draft.Buses[i] ?? throw transformer.Fault($"needs a bus for winding {i + 1}");
            return winding.Build(OpenState.Parted(circuit.Terminal(bus, phases, phases + 1), open[i], circuit));
        }

        var perPercent = circuit.FrequencyRatio(transformer) / 100;
        var built = new Transformer
        {
            Name = isAuto ? transformer.ToString() : transformer.Name,
            Place = transformer.Place,
            Windings = [.. draft.Windings.Select(Build)],
            ReactancesPu = [.. draft.Leakage.Percent.Select(x => Math.Max(x * perPercent, SmallestReactancePu))],
            MagnetisingPu = new Complex(draft.NoLoadLossPercent, -draft.MagnetisingPercent) / 100,

            // With none at all, a winding that floats would leave the equations without a solution.
            AntiFloatPu = (draft.AntiFloatPpm == 0 ? 1 : draft.AntiFloatPpm) / 1e6,
            RatingKva = draft.RatingKva,
            LowSideLeads = draft.LowSideLeads,
        };
        return isAuto ? AsTwoWyes(built, transformer) : built;
    }

    // Seen from its terminals, a grounded autotransformer is a wye-wye bank whose high side has the turns of the series
    // and the common winding together.
    private static Transformer AsTwoWyes(Transformer auto, DssObject definition)
    {
        var (series, common) = (auto.Windings[0], auto.Windings[1]);
        if (common.Connection.Terminal.Nodes[^1] != 0)
        {
            definition.Warn($"The neutral of {definition} is taken as grounded.");
        }

        var commonShare = common.Connection.RatedKv / series.Connection.RatedKv;
        var tap = series.Tap + commonShare * (common.Tap - series.Tap);
        return auto.WithWinding(0, winding => Grounded(winding) with { Tap = tap }).WithWinding(1, Grounded);
    }

    private static Winding Grounded(Winding winding)
    {
        var (connection, terminal) = (winding.Connection, winding.Connection.Terminal);
        return winding with
        {
            Connection = connection with { Terminal = terminal with { Nodes = [.. terminal.Nodes.SkipLast(1), 0] } },
        };
    }
}
