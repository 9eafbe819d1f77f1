using System.Text.Json.Nodes;
using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Optimization;
using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Pickup.Model;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms;
using Stormline.Uncertainty;

namespace Stormline.Studies.Pickup;

/// <summary>A generator, battery, wind turbine or PV system, at its node.</summary>
internal sealed record Unit(PickupUnit Rating, int Node);

/// <summary>A pickup request with its files read and every name checked.</summary>
/// <param name="Units">Generators, then batteries, wind and solar.</param>
internal sealed record PickupCase(
    PickupRequest Request,
    Feeder Feeder,
    ThreePhaseNetwork Network,
    Limits Limits,
    IReadOnlyList<double> Priorities,
    IReadOnlyList<Unit> Units,
    Layout Layout,
    IReadOnlyList<string> Warnings
)
{
    // The planning sample is held in memory, at 8 bytes an outcome.
    private const double MostOutcomes = 5e7;

    public RadialNetwork Radial => Network.Radial;

    /// <summary>Those of the request that can start.</summary>
    public IEnumerable<Strategy> Strategies =>
        Request.Strategies.Where(strategy => strategy == Strategy.Distributed || !Request.Faults.CentralController);

    public int Steps => Request.Steps;

    /// <summary>What a load takes beyond its nominal power in the step of its pickup, as a share of it.</summary>
    public double ColdShare => Request.ColdLoad.Share * Request.ColdLoad.Extra;

    /// <summary>
    /// The level of each island's CVaR. A normal error passes its CVaR in at most half of the tail, so two islands
    /// together keep the risk within 1 - alpha. More share that risk out.
    /// </summary>
    public double IslandAlpha { get; } =
        Layout.Islands.Count(island => island.Loads.Length > 0) is > 2 and var islands && Request.Risk.Alpha > 0
            ? 1 - (2 * (1 - Request.Risk.Alpha) / islands)
            : Request.Risk.Alpha;

    public static PickupCase Read(JsonObject json, InputFiles files)
    {
        var errors = new InputErrors();
        var request = WithDefaults(RequestReader.Read<PickupRequest>(json, errors));
        CheckFields(request, errors);

        var warnings = new List<string>();
        var feeder = FeederFile.Read(request.Feeder, request.Coordinates, files, errors) ?? throw errors.ToException();
        var priorities = LoadPriorities.Read(request.Loads.Priorities, [.. feeder.Loads.Names], files, errors);
        var radial = errors.Try(() =>
            NetworkBuilder.Build(feeder, new HashSet<int>(), new PoleOptions().SpanFt, warnings)
        ) ?? throw errors.ToException();
        var buses = new NameIndex("bus", [.. radial.Nodes.Select(node => node.Bus)]);
        List<Unit> units =
        [
            .. UnitsOf(request)
                .Select(unit => new Unit(unit.Rating, buses.Find(unit.Rating.Bus, $"{unit.Place}.bus", errors) ?? 0)),
        ];
        var layout = Layout.Read(request, radial, units, buses, errors);
        if ((double)request.Scenarios.Count * request.Steps * (radial.Loads.Length + units.Count) > MostOutcomes)
        {
            errors.Add(
                "$.scenarios.count",
                "Scenarios × steps × loads and units may be at most 50 million. Use fewer scenarios or steps."
            );
        }

        errors.ThrowIfAny();
        var network = ThreePhaseNetwork.Of(feeder, radial);
        var limits = PhaseLimits.Widened(network, request.Voltage);
        var read = new PickupCase(request, feeder, network, limits, priorities, units, layout, []);
        NameList.Warn(
            warnings,
            "Only the request's units give power. These of the feeder file give none",
            feeder.Resources.Select(resource => resource.Name)
        );
        return read with
        {
            Warnings =
            [
                .. feeder.Warnings,
                .. warnings,
                .. limits.Warnings(radial, request.Voltage),
                .. Obstacles.Of(read),
            ],
        };
    }

    public double PricePerKwh(int load) =>
        Priorities[load] >= Request.Loads.CriticalPriority
            ? Request.Prices.CriticalLoadPerKwh
            : Request.Prices.LoadPerKwh;

    /// <summary>What serving a load for one step is worth.</summary>
    public double StepValue(int load) => Request.StepHours * Radial.Loads[load].Kw * PricePerKwh(load);

    /// <summary>A load's power in a step of an order, as a multiple of its nominal power.</summary>
    public double Level(IReadOnlyDictionary<int, int> pickupSteps, int load, int step) =>
        !pickupSteps.TryGetValue(load, out var first) || step < first ? 0
        : step == first ? 1 + ColdShare
        : 1;

    /// <summary>What a battery must hold to keep its frequency response up for a step.</summary>
    public double ResponseKwh(PickupBattery battery) =>
        Request.FrequencyResponse * battery.Kw * Request.StepHours / battery.Efficiency;

    /// <summary>Whether a unit's kW count toward the frequency limit while it neither gives nor takes.</summary>
    public bool RespondsAtRest(PickupUnit unit) =>
        unit is PickupGenerator || (unit is PickupBattery battery && battery.Soc * battery.Kwh >= ResponseKwh(battery));

    public Random RandomFor(Area area, int round = 0) =>
        new RandomStreams(Request.Seed, round, area.Nodes[0]).For("load orders");

    public IEnumerable<T> RatingsIn<T>(Area area) => area.Units.Select(unit => Units[unit].Rating).OfType<T>();

    /// <summary>The net load that an area's generators allow in one step.</summary>
    public double GeneratorAllowanceKw(Area area) =>
        Request.FrequencyResponse * RatingsIn<PickupGenerator>(area).Sum(generator => generator.Kw);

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

    private static IEnumerable<(PickupUnit Rating, string Place)> UnitsOf(PickupRequest request) =>
        new (IEnumerable<PickupUnit> Units, string Field)[]
        {
            (request.Generators, "generators"),
            (request.Storage, "storage"),
            (request.Wind, "wind"),
            (request.Solar, "solar"),
        }.SelectMany(list => list.Units.Select((unit, index) => (unit, $"$.{list.Field}[{index}]")));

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
        foreach (var (unit, place) in UnitsOf(request))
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
                case PickupGenerator generator
                    when generator.VoltagePu < request.Voltage.MinPu || generator.VoltagePu > request.Voltage.MaxPu:
                    errors.Add($"{place}.voltagePu", "Must be from voltage.minPu to voltage.maxPu.");
                    break;
            }
        }
    }
}
