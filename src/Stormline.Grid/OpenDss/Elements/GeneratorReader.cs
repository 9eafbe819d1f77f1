namespace Stormline.Grid.OpenDss;

/// <summary>Reads generators, with their ratings and their output in the normal state.</summary>
internal sealed class GeneratorReader(Circuit circuit, ShapeReader shapes)
{
    private const int InverterModel = 7;

    // An assumption: the usual rating of an engine set.
    private const double NameplatePowerFactor = 0.8;

    public Generator Read(DssObject generator)
    {
        var (kw, kvar) = Output(generator);
        var rating = generator["kva", "mva"];
        var kva = rating?.NotNegative() * (rating?.Name == "mva" ? 1000 : 1) ?? 1.2 * Math.Abs(kw);
        var number = generator["model"]?.Integer(1, 7) ?? 1;
        var model = number switch
        {
            2 => LoadModel.ConstantImpedance,
            4 => LoadModel.ConstantKwFixedKvar,
            5 => LoadModel.ConstantKwFixedReactance,
            _ => LoadModel.ConstantPower,
        };
        var isFixed = generator["status"]?.Choice("variable", "fixed") == "fixed";
        var multiplier = isFixed ? 1 : circuit.Level.GeneratorMultiplier;
        var runs = Runs(generator);
        var response = Wiring.Response(generator, model, circuit);
        return new Generator
        {
            Name = generator.Name,
            Place = generator.Place,
            Connection = Wiring.ReadRatedInOrder(generator, circuit),
            RatedKw = rating is null && kw > 0 ? kw : RatedKw(generator, kva),
            RatedKva = kva,
            Kw = runs ? kw * multiplier : 0,
            Kvar = kvar * (model.FixesKvar ? 1 : runs ? multiplier : 0),
            Response = number == InverterModel
                ? response with { LimitsCurrent = true, MaxPu = double.PositiveInfinity }
                : response with { IsBalanced = false },
            FormsGrid = number != InverterModel,
            Shape = isFixed ? null : shapes.Of(generator, kw),
        };
    }

    // Beside a kVA rating, kW is only the present output.
    private static double RatedKw(DssObject generator, double kva)
    {
        var powerFactor = Math.Max(NameplatePowerFactor, Math.Abs(generator["pf"]?.PowerFactor() ?? 0));
        return Math.Clamp(generator["kw"]?.Number() ?? 0, kva * powerFactor, kva);
    }

    // A kW or a power factor sets the kvar, and a kvar sets the power factor. The defaults do not agree.
    private (double Kw, double Kvar) Output(DssObject generator)
    {
        var (kw, kvar, powerFactor) = (1000.0, 60.0, 0.88);
        var isSizedByShape = false;
        foreach (var property in generator.Properties)
        {
            if (property.Name is "kw" or "pf")
            {
                kw = property.Name == "kw" ? property.Number() : kw;
                powerFactor = property.Name == "pf" ? property.PowerFactor() : powerFactor;
                kvar = powerFactor == 0 ? kvar : PowerFactor.Kvar(kw, powerFactor);
            }
            else if (property.Name == "kvar")
            {
                kvar = property.Number();
                powerFactor = PowerFactor.Of(kw, kvar) ?? 1;
            }
            else if (property.Name is "yearly" or "daily" or "duty" && shapes.ActualPeak(property) is { } peak)
            {
                (kw, kvar, isSizedByShape) = (peak.Real, peak.Imaginary, true);
                powerFactor = PowerFactor.Of(kw, kvar) ?? 1;
            }
        }

        PowerFactor.WarnIfLost(generator, kw, kvar, isSizedByShape);
        return (kw, kvar);
    }

    private bool Runs(DssObject generator) =>
        generator["forceon"]?.Flag() == true
        || !(
            generator["dispvalue"]?.Number() is > 0 and var threshold
            && circuit.Level.Signal(generator["dispmode"]?.Choice("default", "loadlevel", "price")) < threshold
        );
}
