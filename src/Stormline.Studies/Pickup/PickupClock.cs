using Stormline.Optimization.Progress;

namespace Stormline.Studies.Pickup;

/// <summary>Shares a pickup study's time limit among planning, negotiating and checking, as a round begins.</summary>
internal sealed class PickupClock(double limitSeconds, RoundFacts facts)
{
    private const double ChecksShare = 0.15;
    private const double MostChecksSeconds = 60;

    // With a very short limit, a first agreement and then the checks may each go this far past their time.
    private const double GraceSeconds = 3;

    // A first plan takes a few seconds. It gets longer on a busy machine, since a study is no use without one.
    private const double FirstPlanSeconds = 30;

    private const double ErrandShare = 0.125;

    /// <summary>Until the checks begin.</summary>
    public double SecondsLeft =>
        limitSeconds - Math.Min(ChecksShare * limitSeconds, MostChecksSeconds) - facts.Standing.Seconds;

    /// <summary>Until microgrids that have agreed on nothing yet must give up.</summary>
    public double SecondsToAgree => SecondsLeft + GraceSeconds;

    private double Longest => facts.LongestWorkSeconds ?? double.MaxValue;

    /// <summary>For each of some islands: the time for a better plan, and for any.</summary>
    /// <param name="share">Of the time that is left.</param>
    public (double Seconds, double MostSeconds) ForIslands(int pieces, double share)
    {
        var extra = Math.Min(FirstPlanSeconds, Longest / 2);
        var usual = Math.Clamp(share * SecondsLeft / facts.Turns(pieces), 0, Longest - extra);
        return (usual, usual + extra);
    }

    public double ForErrands(int pieces) =>
        Math.Min((ErrandShare * SecondsLeft) + FirstPlanSeconds, Shared(SecondsToAgree, pieces));

    public double ForChecks(int pieces) =>
        Shared(Math.Max(0, limitSeconds - facts.Standing.Seconds) + GraceSeconds, pieces);

    private double Shared(double seconds, int pieces) => Math.Min(seconds / facts.Turns(pieces), Longest);
}
