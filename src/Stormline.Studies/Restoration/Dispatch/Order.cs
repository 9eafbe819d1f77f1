namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>What one island is told to do in one step, and what that counts on from its renewables.</summary>
internal sealed record Order(Setpoints Setpoints, double CountedOnKw, bool TimedOut, bool Failed = false)
{
    /// <summary>Plans the rest of the outage, and keeps the first step.</summary>
    public static Order Plan(Situation now, double gap, double seconds, CancellationToken cancellation)
    {
        var schedule = Planner.Plan(now, firmSteps: 1, gap, seconds, cancellation);
        return new Order(schedule.Steps[0], now.Outlook.PowerKw[0], schedule.TimedOut, schedule.Failed);
    }
}

/// <summary>An order, and what came of it.</summary>
internal sealed record IslandStep(Order Order, double RenewableKw, Delivery Delivery);
