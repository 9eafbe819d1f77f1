namespace Stormline.Grid.OpenDss;

/// <summary>The inverter of a PV system or a battery: what its limits leave of the power asked of it.</summary>
/// <param name="defaultKva">Also the limit of its kvar, until a kVA or a limit is given.</param>
/// <param name="cutPercent">The default of <c>%cutin</c> and <c>%cutout</c>.</param>
internal sealed class Inverter(Circuit circuit, double defaultKva, double cutPercent)
{
    private readonly double defaultKvarLimit = defaultKva;
    private double? kvaGiven;
    private double? mostKvarOut;
    private double? mostKvarIn;
    private double powerFactor = 1;
    private double? kvarAsked;
    private bool favoursKw;
    private bool holdsPowerFactor;
    private bool varsNeedPower;
    private (double In, double Out) cutPercents = (cutPercent, cutPercent);
    private double noVarsPercent;
    private double fullVarsPercent;
    private Curve? efficiency;

    public double Kva { get; set; } = defaultKva;

    public bool IsOn { get; private set; } = true;

    /// <summary>Whether it is asked for kvar beyond a limit that nothing in the file has set.</summary>
    public bool IsHeldByDefault(double kw) =>
        (kvaGiven ?? mostKvarOut) is null && Kva > defaultKvarLimit && Math.Abs(KvarAsked(kw)) > defaultKvarLimit;

    public static bool FormsGrid(DssObject unit) => unit["controlmode"]?.Choice("gfl", "gfm") == "gfm";

    public static VoltageResponse Response(DssObject unit, Circuit circuit)
    {
        var model = unit["model"]?.Number() == 2 ? LoadModel.ConstantImpedance : LoadModel.ConstantPower;
        return Wiring.Response(unit, model, circuit) with { LimitsCurrent = unit["limitcurrent"]?.Flag() ?? false };
    }

    public void Apply(Property property)
    {
        switch (property.Name)
        {
            case "kva":
                kvaGiven = Kva = property.NotNegative();
                break;
            case "kvarmax" or "kvarlimit":
                mostKvarOut = Math.Abs(property.Number());
                break;
            case "kvarmaxabs":
                mostKvarIn = Math.Abs(property.Number());
                break;
            case "pf":
                (powerFactor, kvarAsked) = (property.PowerFactor(), null);
                break;
            case "kvar":
                kvarAsked = property.Number();
                break;
            case "wattpriority":
                favoursKw = property.Flag();
                break;
            case "pfpriority":
                holdsPowerFactor = property.Flag();
                break;
            case "varfollowinverter":
                varsNeedPower = property.Flag();
                break;
            case "%cutin":
                cutPercents.In = property.Number();
                break;
            case "%cutout":
                cutPercents.Out = property.Number();
                break;
            case "%pminnovars":
                noVarsPercent = property.Number();
                break;
            case "%pminkvarmax":
                fullVarsPercent = property.Number();
                break;
            case "effcurve":
                efficiency = Curve.Named(property, circuit);
                break;
            case "like":
                // OpenDSS leaves these out of a copy.
                (kvarAsked, favoursKw, holdsPowerFactor, IsOn) = (null, false, false, true);
                break;
        }
    }

    public double Efficiency(double dcKw) => Kva > 0 ? efficiency?.At(dcKw / Kva) ?? 1 : 1;

    /// <summary>Turns it on or off.</summary>
    /// <param name="measured">Takes a threshold on the DC side to the side that <paramref name="kw"/> is on.</param>
    public void Switch(double kw, Func<double, double> measured) =>
        IsOn = Math.Abs(kw) >= measured(Kva * (IsOn ? cutPercents.Out : cutPercents.In) / 100);

    /// <param name="ratedKw">What <c>%PminNoVars</c> and <c>%PminkvarMax</c> are shares of.</param>
    public (double Kw, double Kvar) Output(double kw, double ratedKw)
    {
        var asked = Math.Abs(kw) < ratedKw * noVarsPercent / 100 ? 0 : KvarAsked(kw);
        var fullVarsKw = ratedKw * fullVarsPercent / 100;
        var isOnRamp = Math.Abs(kw) < fullVarsKw;
        var kvar = Limited(asked, isOnRamp ? Math.Abs(kw) / fullVarsKw : 1);
        kw *= holdsPowerFactor && !isOnRamp && kvar != asked ? kvar / asked : 1;

        var kva = double.Hypot(kw, kvar);
        return kva <= Kva ? (kw, kvar)
            : holdsPowerFactor ? (kw * Kva / kva, kvar * Kva / kva)
            : favoursKw ? (Within(kw, Kva), Within(kvar, Beside(kw)))
            : (Within(kw, Beside(kvar)), Within(kvar, Kva));
    }

    /// <summary>The output of a battery that takes only its own losses, which come before any kvar.</summary>
    public (double Kw, double Kvar) Idling(double kw) => (kw, Within(Limited(KvarAsked(kw), 1), Beside(kw)));

    private static double Within(double value, double limit) => Math.Clamp(value, -limit, limit);

    private double Beside(double part) => Math.Sqrt(Math.Max(0, Kva * Kva - part * part));

    private double KvarAsked(double kw) => varsNeedPower && !IsOn ? 0 : kvarAsked ?? PowerFactor.Kvar(kw, powerFactor);

    private double Limited(double kvar, double share)
    {
        var mostOut = mostKvarOut ?? kvaGiven ?? defaultKvarLimit;
        return Math.Clamp(kvar, -share * (mostKvarIn ?? mostOut), share * mostOut);
    }
}
