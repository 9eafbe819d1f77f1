using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Preparedness.Request;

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

    public RadialNetwork Network => Zones.Network;

    public PreparednessCosts Costs => Request.Costs;

    public double StepHours => Request.StepHours;

    public int Steps => StepsUp(Request.HorizonHours);

    /// <summary>Nothing staged, and the fewest crews that each region must have.</summary>
    public Staging Least =>
        new(
            [.. Units.Select(unit => unit.Fleet is null)],
            new double[Units.Length],
            [.. Regions.All.Select(region => region.Min)]
        );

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
}
