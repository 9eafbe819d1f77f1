namespace Stormline.Grid.OpenDss;

/// <summary>A cable's concentric neutral or tape shield, as one equivalent conductor. Lengths are in metres.</summary>
/// <param name="Strands">Null for a tape.</param>
internal sealed record Screen(double OhmsPerMetre, double Gmr, double Radius, int? Strands, double FaradsPerMetre);

/// <summary>A bare wire, or the core of a cable. Lengths are in metres.</summary>
internal sealed record Conductor(
    double AcOhmsPerMetre,
    double DcOhmsPerMetre,
    double Gmr,
    double Radius,
    double? RatingAmps,
    Screen? Screen
)
{
    private const double AcToDcResistance = 1.02;
    private const double BusbarOhmsPerMetre = 1e-12;
    private const double SolidGmrToRadius = 0.7788;
    private const double CopperOhmMetres = 2.3718e-8;

    public static Conductor Read(DssObject wire)
    {
        var perLength = wire["runits"]?.MetresPerUnit() ?? 1;
        var firstUnit = wire.Properties.Find(each => each.Name is "radunits" or "gmrunits")?.MetresPerUnit() ?? 1;
        var radiusUnit = wire["radunits"]?.MetresPerUnit() ?? firstUnit;
        var gmrUnit = wire["gmrunits"]?.MetresPerUnit() ?? firstUnit;
        var ac = Value(wire, "rac") ?? Derived(wire, "rac", "rdc") * AcToDcResistance;
        var dc = Value(wire, "rdc") ?? Derived(wire, "rdc", "rac") / AcToDcResistance;
        var gmr =
            Value(wire, "gmrac")
            ?? Derived(wire, "gmrac", "radius", "diam") * SolidGmrToRadius
            ?? throw wire.Fault("needs GMRac, radius or diam");
        var radius = Value(wire, "capradius") ?? Value(wire, "radius", "diam") ?? gmr / SolidGmrToRadius;
        var screen =
            wire.Class == DssClass.CnData ? Strands(wire, radiusUnit, gmrUnit, perLength)
            : wire.Class == DssClass.TsData ? Tape(wire, radiusUnit)
            : null;
        return new Conductor(
            Math.Max((ac ?? wire.Required("rac", "rdc").NotNegative()) / perLength, BusbarOhmsPerMetre),
            Math.Max((dc ?? 0) / perLength, BusbarOhmsPerMetre),
            gmr * gmrUnit,
            radius * radiusUnit,
            Stated(wire["normamps"]) ?? Stated(wire["emergamps"]) / 1.5,
            screen
        );
    }

    // Saved circuits write -1 for a value that was not given.
    private static double? Stated(Property? property) =>
        property?.Number() is > 0 and var value ? value * (property.Name == "diam" ? 0.5 : 1) : null;

    private static double? Value(DssObject wire, params string[] names) => Stated(wire[names]);

    // OpenDSS works out a missing value once, from the first that it is given. A later edit does not move it.
    private static double? Derived(DssObject wire, string missing, params string[] names)
    {
        var first = wire.Properties.Find(each => names.Contains(each.Name) && Stated(each) is not null);
        if (first is not null && wire[names] is { } last && Stated(last) != Stated(first))
        {
            last.Statement.Warn($"As in OpenDSS, {wire} keeps the {missing} of its first {first.Name}. Give it too.");
        }

        return Stated(first);
    }

    private static Screen Strands(DssObject cable, double radiusUnit, double gmrUnit, double perLength)
    {
        var count = cable["k"]?.Integer(1, 1000) ?? 2;
        var diameter = cable.Required("diastrand").Positive() * radiusUnit;
        var gmr = Stated(cable["gmrstrand"]) * gmrUnit ?? SolidGmrToRadius * diameter / 2;
        var radius = (cable.Required("diacable").Positive() * radiusUnit - diameter) / 2;
        return new Screen(
            cable.Required("rstrand").Positive() / perLength / count,
            radius * Math.Pow(gmr * count / radius, 1.0 / count),
            radius,
            count,
            InsulationFaradsPerMetre(cable)
        );
    }

    private static Screen Tape(DssObject cable, double radiusUnit)
    {
        var diameter = cable.Required("diashield").Positive() * radiusUnit;
        var thickness = cable.Required("tapelayer").Positive() * radiusUnit;
        var overlap = Math.Sqrt(50 / (100 - (cable["tapelap"]?.NotNegative() ?? 20)));
        var radius = (diameter - thickness) / 2;
        return new Screen(
            CopperOhmMetres / (Math.PI * diameter * thickness * overlap),
            radius,
            radius,
            null,
            InsulationFaradsPerMetre(cable)
        );
    }

    private static double InsulationFaradsPerMetre(DssObject cable)
    {
        var outer = cable.Required("diains").Positive() / 2;
        var inner = outer - cable.Required("inslayer").Positive();
        return inner > 0
            ? 2 * Math.PI * Carson.VacuumPermittivity * (cable["epsr"]?.Positive() ?? 2.3) / Math.Log(outer / inner)
            : throw cable.Fault("has an InsLayer thicker than half of its DiaIns");
    }
}
