using Stormline.Studies.Restoration.Backtest;
using Stormline.Studies.Restoration.Dispatch;

namespace Stormline.Studies.Restoration;

/// <summary>How a policy treated the loads. All but the share are means per day.</summary>
/// <param name="NetResilience">Less the price of the drops.</param>
/// <param name="Drops">Loads that were promised for a step, and dropped in it.</param>
/// <param name="DroppedWorth">What an hour of those loads adds to resilience.</param>
/// <param name="Interruptions">How often a load that was on was switched off or dropped.</param>
/// <param name="CriticalShare">Of the critical loads' steps, those that were served. Null with no such load.</param>
internal sealed record Conduct(
    double NetResilience,
    double Drops,
    double DroppedWorth,
    double Interruptions,
    double? CriticalShare
)
{
    public static Conduct Of(RestorationProblem problem, IReadOnlyList<PlayedDay> days)
    {
        var cells = (
            from day in days
            from load in problem.Loads.Index()
            from step in day.Steps.Index()
            select (
                load.Item.IsCritical,
                Worth: load.Item.Worth[step.Index] / problem.Timeline.StepHours,
                State: step.Item.Loads[load.Index],
                WasOn: step.Index > 0 && day.Steps[step.Index - 1].Loads[load.Index] == StepRecord.Served
            )
        ).ToList();
        var dropped = cells.FindAll(cell => cell.State == StepRecord.Dropped);
        var droppedWorth = dropped.Sum(cell => cell.Worth) / days.Count;
        return new Conduct(
            days.Average(day => day.Resilience()) - (problem.Request.Operation.DropPenaltyHours * droppedWorth),
            (double)dropped.Count / days.Count,
            droppedWorth,
            (double)cells.Count(cell => cell.WasOn && cell.State != StepRecord.Served) / days.Count,
            cells.Where(cell => cell.IsCritical).Average(cell => (double?)(cell.State == StepRecord.Served ? 1 : 0))
        );
    }
}
