using System.Numerics;

namespace Stormline.Grid.OpenDss;

/// <summary>A load's kW and kvar, as its properties leave them when they are applied in order.</summary>
internal sealed class LoadSize
{
    private static readonly (double Kwh, double Days, double PeakFactor) NoBill = (0, 30, 4);

    private Basis basis = Basis.KwAndPowerFactor;
    private double powerFactor = 0.88;
    private Property? kva;
    private double transformerKva;
    private double allocation = 0.5;
    private (double Kwh, double Days, double PeakFactor) bill = NoBill;
    private bool hasPowerFactor;
    private bool hasNewPowerFactor;

    private LoadSize() => SizeAt(10);

    private enum Basis
    {
        KwAndPowerFactor,
        KwAndKvar,
        Kva,
        TransformerKva,
        Kwh,
    }

    public double Kw { get; private set; }

    public double Kvar { get; private set; }

    /// <summary>The property that last set the kW, or null if it is still the default.</summary>
    public Property? SizedBy { get; private set; }

    /// <summary>Whether it is an estimate, which <c>AllocateLoads</c> may scale.</summary>
    public bool IsAllocated => basis == Basis.Kwh ? bill.Kwh != 0 : basis == Basis.TransformerKva && transformerKva > 0;

    /// <summary>Whether it was sized by the energy billed, though none is given.</summary>
    public bool LacksKwh => SizedBy is { Name: "kwhdays" or "cfactor" } && bill.Kwh == 0;

    public static LoadSize Of(DssObject load, ShapeReader shapes)
    {
        var size = new LoadSize();
        load.Replay(property => size.Apply(property, shapes), size.EndEdit);
        return size;
    }

    private void Apply(Property property, ShapeReader shapes)
    {
        switch (property.Name)
        {
            case "kw":
                (basis, Kw, SizedBy) = (Basis.KwAndPowerFactor, property.Number(), property);
                break;
            case "kva":
                (basis, kva) = (Basis.Kva, property);
                break;
            case "kvar":
                (basis, Kvar, hasPowerFactor) = (Basis.KwAndKvar, property.Number(), false);
                break;
            case "pf":
                (powerFactor, hasPowerFactor, hasNewPowerFactor) = (property.PowerFactor(), true, true);
                break;
            case "xfkva":
                transformerKva = property.NotNegative();
                SizeByTransformer(property);
                break;
            case "allocationfactor":
                allocation = property.Number();
                SizeByTransformer(property);
                break;
            case "kwh":
                SizeByBill(bill with { Kwh = property.Number() }, property);
                break;
            case "kwhdays":
                SizeByBill(bill with { Days = property.Positive() }, property);
                break;
            case "cfactor":
                SizeByBill(bill with { PeakFactor = property.Number() }, property);
                break;
            case "yearly" or "daily" or "duty" when shapes.ActualPeak(property) is { } peak:
                SizeByShape(peak, property);
                break;
            case "like":
                (bill, hasPowerFactor) = (NoBill, false);
                break;
        }
    }

    private void SizeByTransformer(Property property)
    {
        basis = Basis.TransformerKva;
        if (transformerKva > 0)
        {
            SizeAt(transformerKva * allocation * Math.Abs(powerFactor));
            SizedBy = property;
        }
    }

    private void SizeByBill((double Kwh, double Days, double PeakFactor) billed, Property property)
    {
        (basis, bill, SizedBy) = (Basis.Kwh, billed, property);
        SizeAt(bill.Kwh / (TimeSpan.HoursPerDay * bill.Days) * bill.PeakFactor);
    }

    private void SizeByShape(Complex peak, Property property)
    {
        basis = hasPowerFactor ? Basis.KwAndPowerFactor : Basis.KwAndKvar;
        (Kw, Kvar, SizedBy) = (peak.Real, peak.Imaginary, property);
    }

    private void SizeAt(double kw) => (Kw, Kvar) = (kw, PowerFactor.Kvar(kw, powerFactor));

    private void EndEdit()
    {
        if (basis == Basis.KwAndKvar)
        {
            powerFactor = PowerFactor.Of(Kw, Kvar) ?? powerFactor;
        }
        else if (basis == Basis.Kva)
        {
            SizeAt(kva!.Number() * Math.Abs(powerFactor));
            SizedBy = kva;
        }
        else if (basis == Basis.KwAndPowerFactor || hasNewPowerFactor)
        {
            SizeAt(Kw);
        }

        hasNewPowerFactor = false;
    }
}
