using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;
using Battery = Stormline.Studies.Equipment.Battery;

namespace Stormline.Studies.Preparedness.Request;

/// <summary>
/// Lists every source: those in the request, the design and the feeder file, then each mobile type at each site.
/// </summary>
internal sealed class UnitReader(
    PreparednessRequest request,
    RadialNetwork network,
    FeederNames names,
    InputErrors errors
)
{
    private const double KvarPerKw = 0.75;
    private const double TankHours = 24;

    public Unit[] Read(Feeder feeder, BuiltDesign design, List<string> warnings)
    {
        NameIndex.RefuseRepeats(request.Generators.Select(unit => unit.Name), "$.generators", errors);
        NameIndex.RefuseRepeats(request.Storage.Select(unit => unit.Name), "$.storage", errors);
        NameIndex.RefuseRepeats(request.Solar.Select(unit => unit.Name), "$.solar", errors);
        List<Unit> units =
        [
            .. request.Generators.Select(
                (unit, index) => Fixed(unit, $"$.generators[{index}]", $"$.generators[{index}]")
            ),
            .. design.Plan.Generators.Select(
                (site, index) => Fixed(Bought(site.Bus, design), $"{design.Place}.generators[{index}]", "$.design")
            ),
            .. request.Storage.Select((unit, index) => Storage(unit, Node(unit.Bus, $"$.storage[{index}]"), unit.Soc)),
            .. request.Solar.Select(
                (unit, index) =>
                    new SolarUnit(
                        unit.Name,
                        Node(unit.Bus, $"$.solar[{index}]"),
                        unit.Kw,
                        unit.Kvar ?? unit.Kw / 2,
                        unit.Type
                    )
            ),
        ];

        // The request may describe a source of the feeder file more fully, under the same name.
        var own = feeder
            .Resources.Where(resource =>
                resource.RatedKw > 0
                && names.NodeOf(resource.Bus) is not null
                && !units.Exists(unit => unit.Name.Equals(resource.Name, StringComparison.OrdinalIgnoreCase))
            )
            .Select(Own)
            .ToList();
        NameList.Warn(
            warnings,
            "These generators of the feeder file have no fuel until it is delivered. To give them some, list them "
                + "in generators",
            own.OfType<GeneratorUnit>().Select(unit => unit.Name)
        );
        units.AddRange([.. own, .. Mobile()]);
        RefuseNamesakes(units);
        return [.. units.Select(unit => unit with { Phases = Shared(unit) })];
    }

    // A plan tells the tanks at one bus apart by their names.
    private void RefuseNamesakes(List<Unit> units)
    {
        var generators = units.OfType<GeneratorUnit>().ToList();
        var standing = generators.Where(unit => unit.Fleet is null).ToLookup(unit => unit.Node, unit => unit.Name);
        foreach (var unit in generators)
        {
            if (unit.Fleet is { } fleet && standing[unit.Node].Contains(unit.Name, StringComparer.OrdinalIgnoreCase))
            {
                errors.Add(
                    $"$.mobile.generators[{fleet.Type}].name",
                    $"The site '{network.Nodes[unit.Node].Bus}' has a generator of this name already."
                );
            }
        }
    }

    private Phases Shared(Unit unit) =>
        (unit.Phases & network.Nodes[unit.Node].Phases) is not Phases.None and var both
            ? both
            : network.Nodes[unit.Node].Phases;

    private int Node(string bus, string place) => names.Node(bus, $"{place}.bus") ?? 0;

    private FixedGenerator Bought(string bus, BuiltDesign design) =>
        new()
        {
            Name = $"design-{bus}",
            Bus = bus,
            Kw = design.Generator.Kw,
            Kvar = design.Generator.Kvar,
            FuelLitres = request.Design?.FuelLitres ?? 0,
            TankLitres = request.Design?.TankLitres,
        };

    private GeneratorUnit Fixed(FixedGenerator unit, string place, string fuelPlace)
    {
        if (unit.FuelLitres > unit.TankLitres)
        {
            errors.Add($"{fuelPlace}.fuelLitres", "This is more than tankLitres.");
        }

        return Generator(unit, Node(unit.Bus, place), unit.FuelLitres);
    }

    private GeneratorUnit Generator(GeneratorRating unit, int node, double fuelLitres) =>
        new(
            unit.Name,
            node,
            unit.Kw,
            unit.Kvar ?? KvarPerKw * unit.Kw,
            fuelLitres,
            unit.TankLitres ?? Math.Max(fuelLitres, DayOfFuel(unit.Kw))
        );

    private static BatteryUnit Storage(StorageRating unit, int node, double soc) =>
        new(unit.Name, node, new Battery(unit.Kw, unit.Kwh, soc * unit.Kwh, unit.Efficiency));

    private double DayOfFuel(double kw) =>
        Math.Ceiling(TankHours * kw * (request.Fuel.LitresPerKwh + request.Fuel.LitresPerRatedKwHour));

    private Unit Own(Resource resource)
    {
        var (node, kw) = (names.NodeOf(resource.Bus).GetValueOrDefault(), resource.RatedKw);
        var kvar = Math.Sqrt(Math.Max(0, (resource.RatedKva * resource.RatedKva) - (kw * kw)));
        Unit unit = resource switch
        {
            Grid.Battery battery => new BatteryUnit(resource.Name, node, Battery.Of(battery))
            {
                FormsGrid = resource.FormsGrid,
            },
            PvSystem => new SolarUnit(
                resource.Name,
                node,
                kw,
                kw / 2,
                resource.FormsGrid ? SolarType.GridForming : SolarType.GridFollowing
            ),
            _ => new GeneratorUnit(resource.Name, node, kw, kvar, 0, DayOfFuel(kw)),
        };
        return unit with { Phases = resource.Phases };
    }

    private IEnumerable<Unit> Mobile()
    {
        var fleet = request.Mobile;
        NameIndex.RefuseRepeats(fleet.Sites, "$.mobile.sites", errors);
        NameIndex.RefuseRepeats(fleet.Generators.Select(type => type.Name), "$.mobile.generators", errors);
        NameIndex.RefuseRepeats(fleet.Storage.Select(type => type.Name), "$.mobile.storage", errors);
        if (fleet.Sites.Count == 0 && fleet.Generators.Count + fleet.Storage.Count > 0)
        {
            errors.Add("$.mobile.sites", "Name the buses where mobile units can be staged.");
        }

        var sites = fleet
            .Sites.Select((bus, index) => names.Node(bus, $"$.mobile.sites[{index}]"))
            .OfType<int>()
            .Distinct()
            .ToList();
        var generators = fleet.Generators.SelectMany(
            (type, index) =>
                sites.Select(node => Generator(type, node, 0) with { Fleet = new Fleet(index, type.Count, type.Cost) })
        );
        var storage = fleet.Storage.SelectMany(
            (type, index) =>
                sites.Select(node =>
                    Storage(type, node, 1) with
                    {
                        Fleet = new Fleet(fleet.Generators.Count + index, type.Count, type.Cost),
                    }
                )
        );
        return generators.Concat<Unit>(storage);
    }
}
