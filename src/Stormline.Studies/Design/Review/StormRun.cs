using Stormline.Studies.Design.Operation;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Review;

/// <summary>A damage state at one load level, and how the feeder runs in it.</summary>
internal sealed record RunningState(DamageState Damage, double Level, double Hours, Dispatch Dispatch, HourlyCost Cost);

/// <summary>One plan taken through one storm under the full rules.</summary>
internal sealed class StormRun
{
    private readonly StormTimeline storm;

    public StormRun(OperatingRules rules, FeederOperator feeder, StormTimeline storm)
    {
        this.storm = storm;
        States =
        [
            .. storm
                .States(feeder.Strikes)
                .SelectMany(state =>
                    state.Levels.Select(level =>
                    {
                        var dispatch = feeder.Run(storm, state, level.Level);
                        return new RunningState(
                            state,
                            level.Level,
                            level.Hours,
                            dispatch,
                            rules.CostOf(dispatch, storm.DemandAt(level.Level))
                        );
                    })
                ),
        ];
        var outages = storm.Outages.Where(feeder.Strikes).ToList();
        Cost = new StormCost(
            States.Sum(state => state.Hours * state.Cost.Shed),
            States.Sum(state => state.Hours * state.Cost.Generation),
            rules.Request.Costs.PoleRepair * outages.Sum(outage => outage.PolesDown),
            States.Sum(state => state.Hours * state.Cost.ShedKw),
            outages.Count,
            outages.Sum(outage => outage.PolesDown)
        );
    }

    public IReadOnlyList<RunningState> States { get; }

    public StormCost Cost { get; }

    public int FirstStepOf(RunningState state) => state.Damage.Steps.First(step => storm.LevelIn(step) == state.Level);

    /// <summary>By step, until the last repair.</summary>
    public double[] ServedShares()
    {
        var shares = new double[States.Count == 0 ? 0 : States[^1].Damage.Steps[^1] + 1];
        Array.Fill(shares, 1);
        foreach (var state in States)
        {
            var share = ServedShare(state);
            foreach (var step in state.Damage.Steps.Where(step => storm.LevelIn(step) == state.Level))
            {
                shares[step] = share;
            }
        }

        return shares;
    }

    public double ServedShare(RunningState state) =>
        storm.DemandAt(state.Level).TotalKw is > 0 and var totalKw ? 1 - (state.Cost.ShedKw / totalKw) : 1;
}
