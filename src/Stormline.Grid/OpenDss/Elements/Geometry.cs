namespace Stormline.Grid.OpenDss;

/// <summary>A cross-section being put together, from a LineGeometry or from a line's own spacing and wires.</summary>
internal sealed class Geometry(Circuit circuit)
{
    private readonly Conductor?[] conductors = new Conductor?[Property.MostConductors];
    private readonly double[] x = new double[Property.MostConductors];
    private readonly double[] height = new double[Property.MostConductors];
    private readonly double?[] metresPerUnit = new double?[Property.MostConductors];
    private double lastUnit = Units.MetresPerFoot;
    private MeanSpacing? meanSpacing;
    private int count = 3;
    private int phases = 3;
    private bool hasOwnPhases;
    private int active;

    /// <summary>Whether the conductors after the phases are grounded and reduced away.</summary>
    public bool Reduces { get; set; }

    public static bool IsSetBy(string property) =>
        property is "spacing" or "wires" or "cncables" or "tscables" or "conductors";

    public static LineConstants Read(DssObject definition, Circuit circuit, Carson earth)
    {
        var geometry = new Geometry(circuit);
        definition.Properties.ForEach(geometry.Apply);
        return definition
            .Properties.Where(property =>
                property.Name == "linetype" || (property.Name == "normamps" && property.Number() > 0)
            )
            .Aggregate(geometry.Constants(definition, earth), (constants, property) =>
                constants.With(property, earth.FrequencyHz)
            );
    }

    public void Apply(Property property)
    {
        switch (property.Name)
        {
            case "nconds":
                count = property.Count();
                break;
            case "nphases":
                (phases, hasOwnPhases) = (property.Count(), true);
                break;
            case "cond":
                active = property.Integer(1, count) - 1;
                metresPerUnit[active] ??= lastUnit;
                break;
            case "x":
                x[active] = property.Number();
                break;
            case "h":
                height[active] = property.Number();
                break;
            case "units":
                metresPerUnit[active] = lastUnit = property.MetresPerUnit() ?? 1;
                break;
            case "reduce":
                Reduces = property.Flag();
                break;
            case "spacing":
                Space(circuit.Get(DssClass.LineSpacing, property));
                break;
            case "wire" or "cncable" or "tscable":
                conductors[active] = ReadConductor(property);
                break;
            case "wires" or "cncables" or "tscables" or "conductors":
                Fill(property);
                break;
        }
    }

    public LineConstants Constants(DssObject owner, Carson earth)
    {
        PlacedConductor[] placed =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => new PlacedConductor(
                    conductors[i] ?? throw owner.Fault($"has no wire or cable for conductor {i + 1}"),
                    i,
                    x[i] * (metresPerUnit[i] ?? lastUnit),
                    height[i] * (metresPerUnit[i] ?? lastUnit),
                    meanSpacing
                )),
        ];
        if (meanSpacing is null && placed.DistinctBy(each => (each.X, each.Height)).Count() < count)
        {
            throw owner.Fault("has two conductors in the same place");
        }

        var kept = Reduces ? Math.Min(phases, count) : count;
        var impedance = earth.Impedance(placed);
        while (impedance.RowCount > kept)
        {
            impedance = impedance.Eliminate(impedance.RowCount - 1);
        }

        var constants = new LineConstants
        {
            Phases = kept,
            Matrices = (impedance, Carson.Capacitance(placed).SubMatrix(0, kept, 0, kept).Map(farads => farads * 1e9)),
            IsByMatrix = true,
            PerMetres = 1,
            Kind = placed[0].Conductor.Screen is not null || placed[0].Height <= 0 ? LineKind.Cable : null,
        };
        return constants with { RatingAmps = placed[0].Conductor.RatingAmps ?? constants.RatingAmps };
    }

    private void Space(DssObject spacing)
    {
        count = spacing["nconds"]?.Count() ?? 3;
        var spaced = spacing["nphases"]?.Count() ?? 3;
        phases = hasOwnPhases ? phases : spaced;
        var unit = spacing["units"] is { } units ? units.MetresPerUnit() ?? 1 : Units.MetresPerFoot;
        Array.Fill(metresPerUnit, unit);
        meanSpacing = null;
        if (spacing["detailed"]?.Flag() == false)
        {
            SpaceByMeans(spacing, unit);
            return;
        }

        foreach (var (property, target) in new[] { (spacing.Required("x"), x), (spacing.Required("h"), height) })
        {
            var values = property.Numbers();
            Array.Copy(values.Length >= count ? values : throw property.Fault($"needs {count} values"), target, count);
        }
    }

    private void SpaceByMeans(DssObject spacing, double unit)
    {
        double Metres(string distance, bool isNeeded) => isNeeded ? spacing.Required(distance).Positive() * unit : 0;

        meanSpacing = new MeanSpacing(
            phases,
            Metres("eqdistphph", isNeeded: phases > 1 || count > phases + 1),
            Metres("eqdistphn", isNeeded: count > phases)
        );
        for (var i = 0; i < count; i++)
        {
            (x[i], height[i]) = (0, spacing.Required(i < phases ? "avgphaseheight" : "avgneutralheight").Number());
        }
    }

    // Wires that follow cables are the bare neutrals beside them.
    private void Fill(Property list)
    {
        var items = list.Items();
        var first = list.Name == "wires" && conductors[0]?.Screen is not null && items.Length < count ? phases : 0;
        if (first + items.Length > count)
        {
            throw list.Fault(
                $"names more conductors than the {count} that there are. Give the spacing or nconds before it"
            );
        }

        Array.ConvertAll(items, ReadConductor).CopyTo(conductors, first);
    }

    private Conductor ReadConductor(Property reference) =>
        Conductor.Read(
            reference.Name switch
            {
                "conductors" => circuit.Get(reference.Text, reference.Statement),
                "cncable" or "cncables" => circuit.Get(DssClass.CnData, reference),
                "tscable" or "tscables" => circuit.Get(DssClass.TsData, reference),

                // Saved circuits call every conductor a wire.
                _ => circuit.Find(DssClass.WireData, reference.Text)
                    ?? circuit.Find(DssClass.CnData, reference.Text)
                    ?? circuit.Find(DssClass.TsData, reference.Text)
                    ?? circuit.Get(DssClass.WireData, reference),
            }
        );
}
