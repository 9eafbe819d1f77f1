namespace Stormline.Grid.OpenDss;

/// <summary>Reads loads, which are sized by kW, kVA, energy billed, or a share of their transformer.</summary>
internal sealed class LoadReader(Circuit circuit, ShapeReader shapes)
{
    private const double DefaultPowerFactor = 0.88;

    /// <summary>Whether the size is an estimate, which <c>AllocateLoads</c> may scale.</summary>
    public static bool IsAllocated(DssObject load) => Sizing(load) is { Name: not ("kw" or "kva") };

    public Load Read(DssObject load)
    {
        var status = load["status"]?.Choice("variable", "fixed", "exempt") ?? "variable";
        var shape = status == "fixed" ? null : shapes.Of(load);
        var (kw, kvar) = Size(load, shape?.PeakKw);
        var multiplier = status == "variable" ? Multiplier() : 1;
        var model = (LoadModel)(load["model"]?.Integer(1, 8) ?? 1);
        return new Load(Wiring.Read(load, circuit), kw * multiplier, kvar * multiplier)
        {
            Name = load.Name,
            Place = load.Place,
            Model =
                circuit.Options.GetValueOrDefault("loadmodel")?.Choice("powerflow", "admittance") == "admittance"
                    ? LoadModel.ConstantImpedance
                    : model,
            MinPu = load["vminpu"]?.NotNegative() ?? 0.95,
            MaxPu = load["vmaxpu"]?.Positive() ?? 1.05,
            LowPu = load["vlowpu"]?.NotNegative() ?? 0.5,
            Exponents = (load["cvrwatts"]?.Number() ?? 1, load["cvrvars"]?.Number() ?? 2),
            Zip = model == LoadModel.Zip ? Zip(load.Required("zipv")) : [],
            Shape = shape?.Shape,
        };
    }

    private static double[] Zip(Property zip) =>
        zip.Numbers() switch
        {
            { Length: 7 } all => all,
            { Length: 6 } shares => [.. shares, 0],
            _ => throw zip.Fault("needs 7 numbers"),
        };

    private double Multiplier()
    {
        if (circuit.Options.GetValueOrDefault("loadmult") is not { } option || option.Number() == 1)
        {
            return 1;
        }

        option.Statement.Warn($"LoadMult={option.Text} is applied to the loads' kW and kvar.");
        return option.NotNegative();
    }

    // Whichever way of sizing comes last decides.
    private static Property? Sizing(DssObject load) =>
        load.Properties.FindLast(property =>
            property.Name switch
            {
                "kw" or "kva" => true,
                "xfkva" or "allocationfactor" => load["xfkva"]?.NotNegative() > 0,
                "kwh" or "kwhdays" or "cfactor" => load["kwh"]?.Number() is not (null or 0),
                _ => false,
            }
        );

    private static (double Kw, double Kvar) Size(DssObject load, double? shapePeakKw)
    {
        var sizing = Sizing(load);
        if (sizing is null && shapePeakKw is null && load["xfkva", "kwh"] is null)
        {
            load.Warn($"{load} gives no size, so it has the 10 kW that OpenDSS gives it.");
        }

        var powerFactor = load["pf"]?.PowerFactor() ?? DefaultPowerFactor;
        var kw = shapePeakKw
            ?? sizing?.Name switch
            {
                null => load["xfkva", "kwh"] is null ? 10 : 0,
                "kw" => sizing.Number(),
                "kva" => sizing.Number() * Math.Abs(powerFactor),
                "xfkva" or "allocationfactor" => load.Required("xfkva").Number()
                    * (load["allocationfactor"]?.Number() ?? 0.5)
                    * Math.Abs(powerFactor),
                _ => load.Required("kwh").Number()
                    / (24 * (load["kwhdays"]?.Positive() ?? 30))
                    * (load["cfactor"]?.Number() ?? 4),
            };
        return (kw, KeptPowerFactor(load, sizing) * kw ?? Wiring.Kvar(load, kw, DefaultPowerFactor));
    }

    // A later line that resizes a load of kW and kvar keeps its power factor. This is the kvar for each kW.
    private static double? KeptPowerFactor(DssObject load, Property? sizing) =>
        load["kvar", "pf"] is { Name: "kvar" } kvar
        && sizing?.Statement.Order > kvar.Statement.Order
        && load.AsOf(kvar.Statement)["kw"]?.Number() is { } earlierKw and not 0
            ? kvar.Number() / earlierKw
            : null;
}
