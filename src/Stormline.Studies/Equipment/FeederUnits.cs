using System.ComponentModel.DataAnnotations;
using Stormline.Grid;

namespace Stormline.Studies.Equipment;

/// <summary>The <c>feederUnits</c> field: how an island uses the feeder file's generators, PV and storage.</summary>
internal sealed record FeederUnits
{
    /// <summary>With false, only the request's units give power.</summary>
    public bool Use { get; init; } = true;

    /// <summary>What PV gives, as a multiple of its output in the file. 0 is night.</summary>
    [Range(0.0, 10.0)]
    public double SolarLevel { get; init; } = 1;

    /// <summary>With false, only a battery that the file puts in grid-forming mode can start an island.</summary>
    public bool BatteriesFormGrids { get; init; } = true;

    /// <summary>The file's units that can give power, the strongest former of a grid first.</summary>
    /// <param name="listed">The request's. Each replaces the unit of its name, or else those that it may be.</param>
    public List<Resource> Of(
        Feeder feeder,
        IEnumerable<(string Name, Func<Resource, bool> MayBe)> listed,
        List<string> warnings
    )
    {
        var all = feeder.Resources.Where(unit => Use && unit.RatedKw > 0).ToList();
        var replaced = listed.SelectMany(given =>
            all.FindAll(unit => unit.Name.Equals(given.Name, StringComparison.OrdinalIgnoreCase)) is [_, ..] named
                ? named
                : all.Where(given.MayBe)
        );
        var fits = all.Except(replaced)
            .Where(unit => unit is not Grid.Battery battery || battery.RatedKwh > battery.ReserveKwh)
            .ToLookup(unit => unit.Phases == Phases.All || feeder.Buses[unit.Bus].Phases != Phases.All);
        NameList.Warn(
            warnings,
            "These units of the feeder file are on only some phases of a three-phase bus, and give nothing",
            fits[false].Select(unit => unit.Name)
        );
        return [.. fits[true].OrderByDescending(unit => (CanForm(unit), IsFirm(unit), unit.RatedKw))];
    }

    /// <summary>Whether it gives its rating at will and for as long as needed.</summary>
    public static bool IsFirm(Resource unit) => unit is Generator { FormsGrid: true };

    public bool CanForm(Resource unit) =>
        IsFirm(unit)
        || (unit is Grid.Battery own && (BatteriesFormGrids || unit.FormsGrid) && Battery.Of(own).UsableKwh > 0);

    /// <summary>What a unit that follows the weather is counted on to give.</summary>
    public double WeatherKw(Resource unit) =>
        Math.Clamp(unit.Kw * (unit is PvSystem ? SolarLevel : 1), 0, unit.RatedKw);

    /// <summary>Says what is assumed of the units that an island uses.</summary>
    /// <param name="formers">Those that hold an island's voltage.</param>
    public void Warn(List<string> warnings, IEnumerable<Resource> used, IEnumerable<Resource> formers)
    {
        NameList.Warn(
            warnings,
            "These batteries are taken to start an island, though the file does not give them ControlMode=GFM. If they "
                + "cannot, set feederUnits.batteriesFormGrids to false",
            formers.Where(unit => !unit.FormsGrid).Select(unit => unit.Name)
        );
        if (used.OfType<PvSystem>().Sum(WeatherKw) is > 0 and var kw)
        {
            warnings.Add(
                FormattableString.Invariant($"The feeder file's PV is taken to have sun for {kw:#,0} kW throughout. ")
                    + "For an outage by night, set feederUnits.solarLevel to 0."
            );
        }
    }
}
