using Stormline.Optimization.Admm;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Distributed;

/// <summary>How much a microgrid may ask of the one above it, when it fixes its plan.</summary>
internal enum Caution
{
    /// <summary>Only the prices hold it back.</summary>
    None,

    /// <summary>No more allowance or kW than were agreed.</summary>
    WithinAgreed,

    /// <summary>No power at all.</summary>
    SelfSufficient,
}

/// <summary>All that a microgrid's controller is told.</summary>
/// <param name="Projection">Its own, from its last answer. Null while the integers are only relaxed.</param>
/// <param name="Needs">Set when it is to fix its plan: by microgrid below it, what that one needs in each step.</param>
internal sealed record MicrogridOrder(
    int Part, Pull Pull, Projection? Projection, IReadOnlyDictionary<int, BorderNeed[]>? Needs,
        Caution Caution, bool MaySpill);

/// <summary>A microgrid's copies of the shared values, and its integers for its own next round.</summary>
/// <param name="Rounding">The load that rounding would move in a mean step, on the scale of the shared values.</param>
/// <param name="Value">Of its relaxed plan, without the prices at its borders.</param>
internal sealed record Proposal(double[] Copies, Projection Projection, double Rounding, double Value);

/// <summary>A microgrid's fixed plan, and what it needs from above.</summary>
internal sealed record Commitment(PickupPlan Plan, BorderNeed[] Needs);
