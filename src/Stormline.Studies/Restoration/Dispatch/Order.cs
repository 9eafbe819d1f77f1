namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>What one island is told to do in one step, and what that counts on from its renewables.</summary>
internal sealed record Order(Setpoints Setpoints, double CountedOnKw, bool TimedOut)
{
    /// <summary>Plans the rest of the outage, and keeps the first step.</summary>
    public static Order Plan(
        Island island,
        Timeline timeline,
        int step,
        Outlook outlook,
        StepSolveOptions options,
        CancellationToken cancellation
    )
    {
        var schedule = DispatchModel.Solve(island, timeline, step, outlook, options, cancellation);
        return new Order(schedule.Steps[0], outlook.PowerKw[0], schedule.TimedOut);
    }
}

/// <summary>An order, and what came of it.</summary>
internal sealed record IslandStep(Order Order, double RenewableKw, Delivery Delivery);
