namespace Stormline.Grid.OpenDss;

/// <summary>
/// Reads generators, PV systems and storage, with their ratings and their output in the normal state.
/// </summary>
internal sealed class ResourceReader(Circuit circuit, ShapeReader shapes)
{
    private const int VoltageControlModel = 3;
    private const int InverterModel = 7;

    // An assumption: the usual rating of an engine set.
    private const double NameplatePowerFactor = 0.8;

    public Generator ReadGenerator(DssObject generator)
    {
        var kw = generator["kw"]?.Number() ?? 1000;
        var rating = generator["kva", "mva"];
        var kva = rating?.NotNegative() * (rating?.Name == "mva" ? 1000 : 1) ?? 1.2 * Math.Abs(kw);
        var model = generator["model"]?.Integer(1, 7) ?? 1;
        if (model is 2 or VoltageControlModel or 6)
        {
            generator.Warn($"{generator} has model {model}, and is taken as constant kW and kvar.");
        }

        var multiplier = circuit.Options.GetValueOrDefault("genmult")?.NotNegative() ?? 1;
        return new Generator
        {
            Name = generator.Name,
            Place = generator.Place,
            Connection = Wiring.Read(generator, circuit),
            RatedKw = rating is null && kw > 0 ? kw : RatedKw(generator, kva),
            RatedKva = kva,
            Kw = kw * multiplier,
            Kvar = Wiring.Kvar(generator, kw, 0.88) * multiplier,
            FormsGrid = model != InverterModel,
            Shape = shapes.Of(generator)?.Shape,
        };
    }

    // Beside a kVA rating, kW is only the present output.
    private static double RatedKw(DssObject generator, double kva)
    {
        var powerFactor = Math.Max(NameplatePowerFactor, Math.Abs(generator["pf"]?.PowerFactor() ?? 0));
        return Math.Clamp(generator["kw"]?.Number() ?? 0, kva * powerFactor, kva);
    }

    public PvSystem ReadPv(DssObject pv)
    {
        var peakKw = pv["pmpp"]?.NotNegative() ?? 500;
        var kva = pv["kva"]?.Positive() ?? 500;
        var heatFactor = Factor(pv["p-tcurve"], pv["temperature"]?.Number() ?? 25);
        var panelKw = peakKw * (pv["irradiance"]?.NotNegative() ?? 1) * heatFactor;
        var limitKw = Math.Min(kva, peakKw * (pv["%pmpp", "pctpmpp"]?.NotNegative() ?? 100) / 100);
        var kw =
            panelKw < kva * (pv["%cutout"]?.Number() ?? 20) / 100
                ? 0
                : Math.Min(panelKw * Factor(pv["effcurve"], panelKw / kva), limitKw);
        var kvar = Math.Clamp(Wiring.Kvar(pv, kw, 1), -kva, kva);
        return new PvSystem
        {
            Name = pv.Name,
            Place = pv.Place,
            Connection = Wiring.Read(pv, circuit),
            RatedKw = limitKw,
            RatedKva = kva,
            Kw = Math.Min(kw, Math.Sqrt(kva * kva - kvar * kvar)),
            Kvar = kvar,
            FormsGrid = FormsGrid(pv),
            Shape = shapes.Of(pv)?.Shape,
        };
    }

    public Battery ReadBattery(DssObject storage)
    {
        var ratedKw = storage["kwrated"]?.NotNegative() ?? storage["kva"]?.NotNegative() ?? 25;
        var ratedKwh = storage["kwhrated"]?.NotNegative() ?? 50;
        var charge = storage["kwhstored", "%stored"];
        var storedKwh = charge?.NotNegative() * (charge?.Name == "%stored" ? ratedKwh / 100 : 1) ?? ratedKwh;
        var kw = storage["kw", "state"] switch
        {
            null => 0,
            { Name: "kw" } output => Math.Clamp(output.Number(), -ratedKw, ratedKw),
            var state => ratedKw / 100 * OutputPercent(storage, state),
        };
        var reserveKwh = ratedKwh * (storage["%reserve"]?.NotNegative() ?? 20) / 100;
        var canRun = kw > 0 ? storedKwh > reserveKwh : storedKwh < ratedKwh;
        return new Battery(ratedKwh, Math.Min(storedKwh, ratedKwh))
        {
            Name = storage.Name,
            Place = storage.Place,
            Connection = Wiring.Read(storage, circuit),
            RatedKw = ratedKw,
            RatedKva = storage["kva"]?.NotNegative() ?? ratedKw,
            Kw = canRun ? kw : 0,
            Kvar = Wiring.Kvar(storage, canRun ? kw : 0, 1),
            FormsGrid = FormsGrid(storage),
            ReserveKwh = reserveKwh,
            ChargeEfficiency = Efficiency(storage["%effcharge"]),
            DischargeEfficiency = Efficiency(storage["%effdischarge"]),
        };
    }

    private static double Efficiency(Property? given) =>
        given?.Number() switch
        {
            null => 0.9,
            > 1 and <= 100 and var percent => percent / 100,
            _ => throw given.Fault("must be a percentage above 1 and at most 100"),
        };

    private static double OutputPercent(DssObject storage, Property state) =>
        state.Choice("idl", "charg", "discharg") switch
        {
            "discharg" => storage["%discharge"]?.NotNegative() ?? 100,
            "charg" => -(storage["%charge"]?.NotNegative() ?? 100),
            _ => 0,
        };

    private static bool FormsGrid(DssObject inverter) => inverter["controlmode"]?.Choice("gfl", "gfm") == "gfm";

    private double Factor(Property? curve, double at) =>
        curve is { IsNone: false } ? Curve.Read(circuit.Get(DssClass.XyCurve, curve)).At(at) : 1;
}
