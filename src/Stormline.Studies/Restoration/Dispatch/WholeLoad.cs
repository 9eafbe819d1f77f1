namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>A load that is served whole or not at all.</summary>
/// <param name="Kw">In each step.</param>
/// <param name="Worth">What serving it adds to resilience, in each step.</param>
internal sealed record WholeLoad(string Name, string Microgrid, double Weight, double[] Kw, double[] Worth)
{
    /// <summary>Whether it is served while it can be, whatever the others lose by that.</summary>
    public bool IsCritical { get; init; }

    public int MinOnSteps { get; init; } = 1;

    public int MinOffSteps { get; init; } = 1;

    /// <summary>In the step before.</summary>
    public bool IsOn { get; init; }

    /// <summary>For how many more steps it is to stay as it is.</summary>
    public int HeldSteps { get; init; }

    /// <summary>Carrying a critical load from the start of the outage is no switching on.</summary>
    public bool StartsFreely(int step) => IsCritical && step == 0;

    public bool IsHeldOn(int stepsAhead = 0) => IsOn && stepsAhead < HeldSteps;

    public bool IsHeldOff(int stepsAhead = 0) => !IsOn && stepsAhead < HeldSteps;

    /// <summary>Whether it is owed power in a step to come, if there is any.</summary>
    public bool IsDue(int stepsAhead = 0) => IsCritical ? !IsHeldOff(stepsAhead) : IsHeldOn(stepsAhead);

    /// <summary>A load that was promised and dropped begins its time off.</summary>
    public WholeLoad After(int step, bool promised, bool served) =>
        this with
        {
            IsOn = served,
            HeldSteps =
                !served && (promised || IsOn) ? MinOffSteps - 1
                : served && !IsOn && !StartsFreely(step) ? MinOnSteps - 1
                : Math.Max(0, HeldSteps - 1),
        };
}
