namespace Stormline.Grid.OpenDss;

/// <summary>The power factor as OpenDSS signs it: a negative one gives kvar against the kW.</summary>
internal static class PowerFactor
{
    // Exports round the values that they give twice over.
    private const double Rounding = 0.01;

    public static double Kvar(double kw, double powerFactor) =>
        Math.Abs(powerFactor) < 1e-9 ? 0 : kw * Math.Sqrt(1 - powerFactor * powerFactor) / powerFactor;

    /// <summary>Null if there is no power.</summary>
    public static double? Of(double kw, double kvar) =>
        double.Hypot(kw, kvar) is > 0 and var kva ? (kw * kvar < 0 ? -kw : kw) / kva : null;

    /// <summary>Warns if the order of properties has lost the kvar or power factor that was given last.</summary>
    public static void WarnIfLost(DssObject element, double kw, double kvar, bool isSizedByShape)
    {
        bool Differs(double meant) => Math.Abs(meant - kvar) > Rounding * double.Hypot(kw, kvar);

        switch (element["kvar", "pf"])
        {
            case { Name: "pf" } given when Differs(Kvar(kw, given.PowerFactor())):
                given.Statement.Warn($"As in OpenDSS, pf does not change {element}, whose kvar or shape outranks it.");
                break;
            case { Name: "kvar" } given
                when !isSizedByShape && Differs(given.Number()) && PrecedesItsKw(given, element):
                given.Statement.Warn($"As in OpenDSS, the kW of {element} replaces its kvar. Give kvar after kW.");
                break;
        }
    }

    // A later edit that only resizes an element is meant to keep its power factor.
    private static bool PrecedesItsKw(Property kvar, DssObject element) =>
        element["kvar", "kw"] is { Name: "kw" } kw
        && (kw.Statement == kvar.Statement || element.Properties.TakeWhile(each => each != kvar).All(IsNoSize));

    private static bool IsNoSize(Property property) => property.Name is not ("kw" or "kva");
}
