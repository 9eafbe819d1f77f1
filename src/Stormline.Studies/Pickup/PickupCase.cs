using System.Text.Json.Nodes;
using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Pickup.Model;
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
    DeadGrid DeadGrid,
    IReadOnlyList<string> Warnings
)
{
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

    /// <summary>What parts the islands from the dead grid.</summary>
    public IEnumerable<Opening> Breakers =>
        DeadGrid.Around([.. Layout.Islands.SelectMany(island => island.Nodes).Select(node => Radial.Nodes[node].Bus)]);

    /// <summary>What must open before any unit starts: the breakers, and what the faults add.</summary>
    public IEnumerable<Opening> Isolation =>
        Breakers.UnionBy(
            from island in Layout.Islands
            from index in island.Nodes.SelectMany(node => Radial.BranchesAt[node]).Except(island.Branches)
            let branch = Radial.Branches[index]
            where !branch.NormallyOpen
            from name in branch.Lines.Select(line => Radial.Lines[line].Name).DefaultIfEmpty(branch.Name)
            select new Opening(name, branch.HasSwitch),
            opening => opening.Name
        );

    public static PickupCase Read(JsonObject json, InputFiles files) => PickupReader.Read(json, files);

    /// <summary>Where a unit holds its island's voltage, and at what.</summary>
    public IslandRoot RootOf(int former) =>
        new(Units[former].Node, ((PickupFirmUnit)Units[former].Rating).VoltagePu);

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

    /// <summary>The net load that an area's units that can form a grid allow in one step.</summary>
    public double FirmAllowanceKw(Area area) =>
        Request.FrequencyResponse * RatingsIn<PickupUnit>(area).Where(unit => unit.CanForm()).Sum(unit => unit.Kw);
}
