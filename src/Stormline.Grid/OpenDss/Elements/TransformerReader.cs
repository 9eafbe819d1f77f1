using System.Numerics;

namespace Stormline.Grid.OpenDss;

/// <summary>Turns a transformer object into a transformer. Most properties apply to the winding last chosen.</summary>
internal sealed class TransformerReader
{
    private const int MostWindings = 8;
    private const double SmallestReactancePu = 1e-8;

    // As in OpenDSS, the normal rating is 110% of the nameplate, unless it is given after that.
    private const double NormalOverload = 1.1;

    private readonly Circuit circuit;
    private readonly List<WindingDraft> windings = [new(), new()];
    private readonly List<double> reactancesPercent = [7, 35, 30];
    private int active;
    private double? ratingKva;

    private TransformerReader(Circuit circuit) => this.circuit = circuit;

    /// <param name="tapControls">The regulators that set a tap by its number.</param>
    public static Transformer Read(DssObject transformer, Circuit circuit, IEnumerable<DssObject> tapControls)
    {
        var flat = new DssObject(transformer.Class, transformer.Name, transformer.Definition);
        var reader = new TransformerReader(circuit);
        foreach (var property in transformer.Properties)
        {
            var isCode = property is { Name: "xfmrcode", IsNone: false };
            List<Property> given = isCode
                ? circuit.Get(DssClass.XfmrCode, property).AsOf(property.Statement).Properties
                : [property];
            var active = reader.active;
            reader.active = isCode ? 0 : active;
            given.ForEach(reader.Apply);
            reader.active = isCode ? Math.Min(active, reader.windings.Count - 1) : reader.active;
            flat.Properties.AddRange(given);
        }

        foreach (var control in tapControls)
        {
            reader.SetTapNumber(control, flat["tap", "taps"]);
        }

        return reader.Build(flat);
    }

    private void Apply(Property property)
    {
        if (property.Name == "kvas" || (property.Name == "kva" && active == 0))
        {
            ratingKva = null;
        }

        switch (property.Name)
        {
            case "normhkva":
                ratingKva = property.Number() is > 0 and var kva ? kva : null;
                break;
            case "windings":
                var count = property.Integer(2, MostWindings);
                windings.AddRange(Enumerable.Range(0, MostWindings).Select(_ => new WindingDraft()));
                windings.RemoveRange(count, windings.Count - count);
                active = Math.Min(active, count - 1);
                break;
            case "wdg":
                active = property.Integer(1, windings.Count) - 1;
                break;
            case "buses" or "conns" or "kvs" or "kvas" or "taps" or "%rs":
                ApplyToEach(property);
                break;
            case "kva" when active == 0 || windings.Count == 2:
                windings.ForEach(winding => winding.Kva = property.Positive());
                break;
            case "%loadloss":
                windings[0].ResistancePercent = windings[1].ResistancePercent = property.NotNegative() / 2;
                break;
            case "xhl" or "x12":
                reactancesPercent[0] = property.NotNegative();
                break;
            case "xht" or "x13":
                reactancesPercent[1] = property.NotNegative();
                break;
            case "xlt" or "x23":
                reactancesPercent[2] = property.NotNegative();
                break;
            case "xscarray":
                var values = property.Numbers();
                reactancesPercent.RemoveRange(0, Math.Min(values.Length, reactancesPercent.Count));
                reactancesPercent.InsertRange(0, values);
                break;
            default:
                windings[active].Apply(property.Name, property);
                break;
        }
    }

    private void ApplyToEach(Property array)
    {
        var items = array.Name is "buses" or "conns" ? array.Items() : array.NumberItems();
        if (items.Length > windings.Count)
        {
            array.Statement.Warn(
                $"{array.Name} has {items.Length} values for {windings.Count} windings. The rest are not used."
            );
        }

        foreach (var (winding, item) in windings.Zip(items))
        {
            winding.Apply(array.Name == "buses" ? "bus" : array.Name[..^1], item);
        }

        active = windings.Count - 1;
    }

    private void SetTapNumber(DssObject control, Property? ownTap)
    {
        if (control["tapnum"] is { } number && number.Statement.Order > (ownTap?.Statement.Order ?? 0))
        {
            var winding = windings[(control["tapwinding", "winding"]?.Integer(1, windings.Count) ?? 1) - 1];
            var steps = number.Integer(-winding.TapSteps, winding.TapSteps);
            winding.Tap =
                (winding.MaxTap + winding.MinTap) / 2 + steps * (winding.MaxTap - winding.MinTap) / winding.TapSteps;
        }
    }

    private Transformer Build(DssObject transformer)
    {
        var phases = transformer["phases"]?.Count() ?? 3;
        var pairs = windings.Count * (windings.Count - 1) / 2;
        return new Transformer
        {
            Name = transformer.Name,
            Place = transformer.Place,
            Windings =
            [
                .. windings.Select(
                    (winding, i) =>
                        winding.Build(
                            circuit.Terminal(
                                winding.Bus ?? throw transformer.Fault($"needs a bus for winding {i + 1}"),
                                phases,
                                phases + 1
                            )
                        )
                ),
            ],
            ReactancesPu =
                reactancesPercent.Count >= pairs
                    ? [.. reactancesPercent.Take(pairs).Select(percent => Math.Max(percent / 100, SmallestReactancePu))]
                    : throw transformer.Fault($"needs {pairs} values in Xscarray"),
            MagnetisingPu =
                new Complex(transformer["%noloadloss"]?.NotNegative() ?? 0, -transformer["%imag"]?.NotNegative() ?? 0)
                / 100,
            RatingKva = ratingKva ?? NormalOverload * windings[0].Kva,
            LowSideLeads = transformer["leadlag"]?.Choice("lag", "ansi", "lead", "euro") is "lead" or "euro",
        };
    }
}
