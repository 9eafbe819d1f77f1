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
        var radiusUnit = wire["radunits"]?.MetresPerUnit() ?? wire["gmrunits"]?.MetresPerUnit() ?? 1;
        var gmrUnit = wire["gmrunits"]?.MetresPerUnit() ?? radiusUnit;
        var ac = Math.Max(
            (Stated(wire["rac"]) ?? wire.Required("rac", "rdc").NotNegative() * AcToDcResistance) / perLength,
            BusbarOhmsPerMetre
        );
        var size = wire["radius", "diam"];
        var radius = Stated(size) * (size?.Name == "diam" ? 0.5 : 1) * radiusUnit;
        var gmr =
            Stated(wire["gmrac"]) * gmrUnit
            ?? radius * SolidGmrToRadius
            ?? throw wire.Fault("needs GMRac, radius or diam");
        var screen =
            wire.Class == DssClass.CnData ? Strands(wire, radiusUnit, gmrUnit, perLength)
            : wire.Class == DssClass.TsData ? Tape(wire, radiusUnit)
            : null;
        return new Conductor(
            ac,
            Stated(wire["rdc"]) / perLength ?? ac / AcToDcResistance,
            gmr,
            radius ?? gmr / SolidGmrToRadius,
            Stated(wire["normamps"]) ?? Stated(wire["emergamps"]) / 1.5,
            screen
        );
    }

    // Saved circuits write -1 for a value that was not given.
    private static double? Stated(Property? property) => property?.Number() is > 0 and var value ? value : null;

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
