using System.Text.Json.Nodes;
using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Optimization;
using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Pickup.Model;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Pickup;

/// <summary>Reads a pickup request and its files, and checks every name.</summary>
internal static class PickupReader
{
    // The planning sample is held in memory, at 8 bytes an outcome.
    private const double MostOutcomes = 5e7;

    public static PickupCase Read(JsonObject json, InputFiles files)
    {
        var errors = new InputErrors();
        var request = WithDefaults(RequestReader.Read<PickupRequest>(json, errors));
        CheckFields(request, errors);

        var warnings = new List<string>();
        var feeder = FeederFile.Read(request.Feeder, request.Coordinates, files, errors) ?? throw errors.ToException();
        var priorities = LoadPriorities.Read(request.Loads.Priorities, [.. feeder.Loads.Names], files, errors);
        var whole = errors.Try(() =>
            NetworkBuilder.Build(feeder, new HashSet<int>(), new PoleOptions().SpanFt, warnings)
        ) ?? throw errors.ToException();
        var buses = new NameIndex("bus", [.. whole.Nodes.Select(node => node.Bus)]);
        var (dead, own) = Separate(request, feeder, whole, UnitsOf(request, buses, errors), errors, warnings);
        request = own.Added();
        var units = UnitsOf(request, buses, errors);

        // The loads outside a microgrid that the user picked are no part of the study.
        var loads = Enumerable
            .Range(0, feeder.Loads.Count)
            .Where(load => !dead.IsPicked || !dead.Holds(feeder.Loads[load].Bus))
            .ToList();
        var radial = whole.WithLoads(loads.ConvertAll(load => whole.Loads[load]));
        var layout = Layout.Read(request, radial, dead, units, buses, errors);
        if ((double)request.Scenarios.Count * request.Steps * (radial.Loads.Length + units.Count) > MostOutcomes)
        {
            errors.Add(
                "$.scenarios.count",
                "Scenarios × steps × loads and units may be at most 50 million. Use fewer scenarios or steps."
            );
        }

        errors.ThrowIfAny();
        var network = ThreePhaseNetwork.Of(feeder, whole);
        var ofLimits = new List<string>();
        var limits = PickupLimits.Of(network, request.Voltage, dead, units.Where(own.Has), ofLimits);
        var read = new PickupCase(
            request,
            feeder with
            {
                Loads = new(loads.Select(load => feeder.Loads[load])),
            },
            new ThreePhaseNetwork(
                radial,
                network.Branches,
                loads.ConvertAll(load => network.LoadKva[load]),
                network.Capacitors,
                network.TapUnits
            ),
            limits,
            loads.ConvertAll(load => priorities[load]),
            units,
            layout,
            dead,
            []
        );
        dead.WarnOfLoads(warnings);
        read = own.SetForIslands(read, warnings);
        return read with
        {
            Warnings =
            [
                .. DeadGrid.Warnings(read.Breakers),
                .. warnings,
                .. Obstacles.Of(read),
                .. feeder.Warnings,
                .. ofLimits,
            ],
        };
    }

    private static List<Unit> UnitsOf(PickupRequest request, NameIndex buses, InputErrors errors) =>
        [
            .. request
                .Units()
                .Select(unit => new Unit(unit.Rating, buses.Find(unit.Rating.Bus, $"{unit.Place}.bus", errors) ?? 0)),
        ];

    // The dead grid, and the file's units on this side of it.
    private static (DeadGrid Dead, OwnUnits Own) Separate(
        PickupRequest request,
        Feeder feeder,
        RadialNetwork radial,
        List<Unit> listed,
        InputErrors errors,
        List<string> warnings
    )
    {
        var joined = radial.Nodes.Select(node => node.Bus).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var own = OwnUnits.Unlisted(request, feeder, warnings).FindAll(unit => joined.Contains(unit.Bus));
        var dead = DeadGrid.Find(
            feeder,
            request.IslandAt,
            listed.Where(unit => unit.Rating.CanForm()).Select(unit => radial.Nodes[unit.Node].Bus),
            own.Where(request.FeederUnits.CanForm).Select(unit => unit.Bus),
            line => line.CanSwitch,
            errors
        );
        foreach (var (unit, (_, place)) in listed.Zip(request.Units()))
        {
            var isKnown = !errors.AnyWithin("$.islandAt") && !errors.AnyWithin($"{place}.bus");
            if (dead.IsPicked && isKnown && dead.Holds(radial.Nodes[unit.Node].Bus))
            {
                errors.Add($"{place}.bus", DeadGrid.OutsideMessage(unit.Rating.Bus));
            }
        }

        return (dead, new OwnUnits(request, dead.IsPicked ? own.FindAll(unit => !dead.Holds(unit.Bus)) : own));
    }

    private static PickupRequest WithDefaults(PickupRequest request) =>
        request with
        {
            Generators =
            [
                .. request.Generators.Select(unit =>
                    unit with
                    {
                        Kvar = unit.Kvar ?? 0.75 * unit.Kw,
                        RampKw = unit.RampKw ?? unit.Kw,
                    }
                ),
            ],
            Wind = [.. request.Wind.Select(unit => unit with { Kvar = unit.Kvar ?? unit.Kw / 3 })],
            Solar = [.. request.Solar.Select(unit => unit with { Kvar = unit.Kvar ?? unit.Kw / 3 })],
            Strategies = [.. request.Strategies.Distinct().Order()],
        };

    private static void CheckFields(PickupRequest request, InputErrors errors)
    {
        if (request.Solve.Method != SolveMethod.Auto)
        {
            errors.Add(
                "$.solve.method",
                "A pickup study has only the method 'auto'. Choose how it solves with 'strategies'."
            );
        }

        if (request.Faults.CentralController && !request.Strategies.Contains(Strategy.Distributed))
        {
            errors.Add(
                "$.faults.centralController",
                "Only the distributed strategy can start without the central controller. Add it to 'strategies'."
            );
        }

        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (unit, place) in request.Units())
        {
            if (!names.Add(unit.Name))
            {
                errors.Add($"{place}.name", $"The name '{Excerpt.Of(unit.Name)}' is given twice.");
            }

            switch (unit)
            {
                case PickupRenewable { ForecastKw.Count: var count } when count < request.Steps:
                    errors.Add(
                        $"{place}.forecastKw",
                        $"Expected a value for each of the {request.Steps} steps, but found {count}."
                    );
                    break;
                case PickupRenewable renewable when renewable.ForecastKw.Any(kw => kw < 0 || kw > unit.Kw):
                    errors.Add($"{place}.forecastKw", "Each value must be from 0 to the unit's kw.");
                    break;
                case PickupFirmUnit { VoltagePu: var pu }
                    when unit.CanForm() && (pu < request.Voltage.MinPu || pu > request.Voltage.MaxPu):
                    errors.Add($"{place}.voltagePu", "Must be from voltage.minPu to voltage.maxPu.");
                    break;
            }
        }
    }
}
