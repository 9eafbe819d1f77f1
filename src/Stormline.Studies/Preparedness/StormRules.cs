using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Preparedness.Greedy;
using Stormline.Studies.Preparedness.Request;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Preparedness;

/// <summary>All that decides a plan's loss, apart from the storm.</summary>
/// <param name="Priorities">By load.</param>
/// <param name="PoleTypes">By line, the type that it stands on.</param>
internal sealed record StormRules(
    PreparednessRequest Request,
    ZoneGraph Zones,
    ThreePhaseNetwork Phases,
    Unit[] Units,
    Regions Regions,
    IReadOnlyList<double> Priorities,
    int[] PoleTypes
)
{
    // Hours that are a whole number of steps must not gain or lose one by rounding.
    private const double Slack = 1e-9;

    private const double TierRatio = 1.1;

    public RadialNetwork Network => Zones.Network;

    public PreparednessCosts Costs => Request.Costs;

    public double StepHours => Request.StepHours;

    /// <summary>Those of the request's horizon, or else the most that a storm's own may have.</summary>
    public int MostSteps =>
        Request.HorizonHours is { } hours ? StepsUp(hours) : Math.Min(Horizon.MostSteps, StepsDown(Horizon.MostHours));

    public double LineOutPerStep => Costs.LineOutPerHour * StepHours;

    /// <summary>By load, from 0 for the highest priorities. Those within about a tenth share one.</summary>
    public int[] TierOf { get; } = Tiers(Priorities);

    public int TierCount { get; } = Tiers(Priorities).DefaultIfEmpty().Max() + 1;

    /// <summary>By unit.</summary>
    public Outlet[] Outlets => field ??= Outlet.Of(Network, Units);

    public ReliefPool Reliefs { get; } =
        new(() => new LoadRelief(Phases, Priorities, Request.Shedding == Shedding.Whole));

    /// <summary>Nothing staged, and the fewest crews that each region must have.</summary>
    public Staging Least =>
        new(
            [.. Units.Select(unit => unit.Fleet is null)],
            new double[Units.Length],
            [.. Regions.All.Select(region => region.Min)]
        );

    /// <summary>Nothing staged. Each region has its minimum, and the utility's other crews are spread evenly.</summary>
    public Staging Unprepared => Least with { Crews = Regions.Spread(Regions.Fewest, _ => 1) };

    /// <summary>Of serving a kW of this priority for a step.</summary>
    public double WorthPerKw(double priority) => Costs.ShedPerKwh * priority * StepHours;

    /// <summary>An island's source holds 1 p.u., unless it stands at the substation.</summary>
    public IslandRoot RootAt(int node) => new(node, node == 0 ? Network.SourcePu : 1);

    public int StepsUp(double hours) => (int)Math.Ceiling((hours / StepHours) - Slack);

    public int StepsDown(double hours) => (int)Math.Floor((hours / StepHours) + Slack);

    public int ZoneOf(Unit unit) => Zones.OfNode[unit.Node];

    public double IdleLitresPerHour(Unit generator) => Request.Fuel.LitresPerRatedKwHour * generator.Kw;

    public StagingCosts CostsOf(Staging staging) =>
        new(
            Units.Where((_, index) => staging.Present[index]).Sum(unit => unit.Fleet?.Cost ?? 0),
            Costs.FuelDeliveredPerLitre * staging.DeliveredLitres.Sum(),
            Costs.Crew * Math.Max(0, staging.Crews.Sum() - Regions.Own)
        );

    private static int[] Tiers(IReadOnlyList<double> priorities)
    {
        var rungs = priorities.Select(priority => Math.Round(Math.Log(priority, TierRatio))).ToList();
        var falling = rungs.Distinct().OrderDescending().ToList();
        return [.. rungs.Select(rung => falling.IndexOf(rung))];
    }
}
