using Stormline.Optimization.Admm;
using Stormline.Studies.Pickup.Model;
using Stormline.Studies.Pickup.Search;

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

/// <summary>
/// All that a microgrid's controller is told. It fixes its plan if there are <see cref="Needs"/>, makes offers if there
/// is a <see cref="Call"/>, and else takes a round of ADMM.
/// </summary>
internal sealed record Errand(int Part, Pull Pull, bool MaySpill)
{
    /// <summary>Its own, from its last answer, while the loads' binaries are projected.</summary>
    public Projection? Projection { get; init; }

    /// <summary>The order of its own offer, once that is accepted.</summary>
    public IReadOnlyDictionary<int, int>? Held { get; init; }

    public CallForOffers? Call { get; init; }

    /// <summary>By microgrid below it, what that one needs in each step.</summary>
    public IReadOnlyDictionary<int, BorderNeed[]>? Needs { get; init; }

    public Caution Caution { get; init; }

    public Area PartIn(Layout layout) => layout.Parts[Part] with { MaySpill = MaySpill };
}

/// <param name="Spare">By limit and step, what the others' accepted offers leave it. Null before any are.</param>
internal sealed record CallForOffers(int Round, double[][]? Spare);

/// <summary>A microgrid's answer to an errand. All null when it has no solution.</summary>
internal sealed record Reply(
    int Part,
    Proposal? Proposal = null,
    IReadOnlyList<Offer>? Offers = null,
    Commitment? Commitment = null
);

/// <summary>A microgrid's copies of the shared values, and its integers for its own next round.</summary>
/// <param name="Rounding">The load that rounding would move in a mean step, on the scale of the shared values.</param>
/// <param name="Value">Of its relaxed plan, without the prices at its borders.</param>
internal sealed record Proposal(double[] Copies, Projection Projection, double Rounding, double Value);

/// <summary>A whole order that a microgrid could follow.</summary>
/// <param name="ExcessKw">By step and scenario, the net load that it adds, less its own allowance.</param>
internal sealed record Offer(Draft Draft, double[][] ExcessKw);

/// <summary>A microgrid's fixed plan, and what it needs from above.</summary>
internal sealed record Commitment(PickupPlan Plan, BorderNeed[] Needs);
