namespace Stormline.Grid.OpenDss;

/// <summary>Reads PV systems, with their ratings and their output in the stated sun.</summary>
internal sealed class PvReader
{
    private readonly Circuit circuit;
    private readonly Inverter inverter;
    private double peakKw = 500;
    private double limitPercent = 100;
    private double irradiance = 1;
    private double temperature = 25;
    private Curve? heatFactor;

    private PvReader(Circuit circuit) =>
        (this.circuit, inverter) = (circuit, new Inverter(circuit, defaultKva: 500, cutPercent: 20));

    private double PanelKw => peakKw * irradiance * (heatFactor?.At(temperature) ?? 1);

    public static PvSystem Read(DssObject pv, Circuit circuit, ShapeReader shapes) =>
        new PvReader(circuit).Read(pv, shapes);

    private PvSystem Read(DssObject pv, ShapeReader shapes)
    {
        pv.Replay(Apply, () => inverter.Switch(PanelKw, threshold => threshold));
        var limitKw = peakKw * limitPercent / 100;
        var availableKw = inverter.IsOn ? Math.Min(PanelKw * inverter.Efficiency(PanelKw), limitKw) : 0;
        var (kw, kvar) = inverter.Output(availableKw, peakKw);
        return new PvSystem
        {
            Name = pv.Name,
            Place = pv.Place,
            Connection = Wiring.Read(pv, circuit),
            RatedKw = Math.Min(limitKw, inverter.Kva),
            RatedKva = inverter.Kva,
            Kw = kw,
            Kvar = kvar,
            Response = Inverter.Response(pv, circuit),
            FormsGrid = Inverter.FormsGrid(pv),
            Shape = shapes.Of(pv),
        };
    }

    private void Apply(Property property)
    {
        inverter.Apply(property);
        switch (property.Name)
        {
            case "pmpp":
                peakKw = property.NotNegative();
                break;
            case "%pmpp" or "pctpmpp":
                limitPercent = property.NotNegative();
                break;
            case "irradiance":
                irradiance = property.NotNegative();
                break;
            case "temperature":
                temperature = property.Number();
                break;
            case "p-tcurve":
                heatFactor = Curve.Named(property, circuit);
                break;
            case "like":
                limitPercent = 100;
                break;
        }
    }
}
