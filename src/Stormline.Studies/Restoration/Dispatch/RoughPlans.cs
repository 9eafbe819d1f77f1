namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>Says how many plans fell short of their gap, by cause.</summary>
internal static class RoughPlans
{
    public static IEnumerable<string> Warnings(int timeOuts, int failures)
    {
        if (timeOuts > 0)
        {
            yield return $"Time ran out for {timeOuts} of the plans (solve.stepSeconds, solve.timeLimitSeconds). "
                + "Each took the better of the solver's best and a rule of thumb.";
        }

        if (failures > 0)
        {
            yield return $"The solver failed on {failures} of the plans, and a rule of thumb took its place. "
                + "Look for ratings or loads of very different sizes.";
        }
    }
}
