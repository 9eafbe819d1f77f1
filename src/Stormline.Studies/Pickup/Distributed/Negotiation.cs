using Stormline.Optimization.Admm;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Distributed;

/// <summary>
/// The coordinator of one island's microgrids, as a pure step. ADMM runs twice: with the integers relaxed, and then
/// projected. After each run the microgrids fix their plans in turn, the lowest first, and the better plan is kept.
/// </summary>
/// <param name="Parts">The parties of the consensus, as places in the layout.</param>
internal sealed record Negotiation(int[] Parts, Consensus Consensus)
{
    // A plan that keeps this share of the relaxed value is not worth fixing again with more caution.
    private const double GoodShare = 0.97;

    /// <summary>By party. The coordinator only hands each back to its owner.</summary>
    public IReadOnlyList<Projection>? Projections { get; init; }

    /// <summary>Of the last proposals together.</summary>
    public double RelaxedValue { get; init; }

    /// <summary>The round from which the integers are projected.</summary>
    public int? ProjectedFrom { get; init; }

    /// <summary>While plans are being fixed, the depth whose turn it is.</summary>
    public int? Turn { get; init; }

    public Caution Caution { get; init; }

    /// <summary>Set once the microgrids have failed to take all wind and sun.</summary>
    public bool MaySpill { get; init; }

    /// <summary>By part.</summary>
    public IReadOnlyDictionary<int, Commitment> Commitments { get; init; } = new Dictionary<int, Commitment>();

    public PickupPlan? Best { get; init; }

    public bool IsOver { get; init; }

    public static Negotiation Start(PickupCase study, int island)
    {
        var layout = study.Layout;
        var parts = Enumerable.Range(0, layout.Parts.Count).Where(part => layout.Parts[part].Island == island).ToArray();
        var values = layout.Borders.Where(border => parts.Contains(border.Lower))
            .SelectMany(border => Enumerable.Repeat(border, study.Steps * BorderTerms.Count(study, border))).Index().ToList();
        var shared = Array.ConvertAll(parts, part =>
            values.Where(value => value.Item.Upper == part || value.Item.Lower == part)
                .Select(value => value.Index).ToArray());
        var prices = study.Request.Prices;
        var worth = BorderTerms.ScaleKw(study) * study.Request.StepHours * Math.Max(
            1e-3, Math.Max(prices.LoadPerKwh, prices.CriticalLoadPerKwh));
        return new Negotiation(parts, Consensus.Start(shared, new double[values.Count], study.Request.Admm.Penalty * worth));
    }

    public IEnumerable<MicrogridOrder> Orders(Layout layout) =>
        from party in Parts.Index()
        where !IsOver && (Turn is null || layout.DepthOf(party.Item) == Turn)
        let below = layout.Borders.Where(border => border.Upper == party.Item)
        select new MicrogridOrder(
            party.Item,
            Consensus.PullOn(party.Index),
            ProjectedFrom is null ? null : Projections![party.Index],
            Turn is null ? null : below.ToDictionary(border => border.Lower, border => Commitments[border.Lower].Needs),
            Caution,
            MaySpill);

    /// <param name="proposals">By party.</param>
    /// <param name="hurry">Whether the time has run out, so that only a first plan is still to be fixed.</param>
    public Negotiation AfterProposals(PickupCase study, IReadOnlyList<Proposal?> proposals, bool hurry)
    {
        if (hurry && Best is not null)
        {
            return this with { IsOver = true };
        }

        if (proposals.Contains(null))
        {
            return AfterFailure(study, hurry) ?? this with { IsOver = true };
        }

        var next = Consensus.After([.. proposals.Select(proposal => proposal!.Copies)], ProjectedFrom is null
            ? null
            : proposals.Max(proposal => proposal!.Rounding));
        var options = study.Request.Admm;
        var ends = hurry || next.History[^1].Within(options.Tolerance)
            || next.History.Count - (ProjectedFrom ?? 0) >= options.MaxIterations / 2;
        return this with
        {
            Consensus = next,
            Projections = [.. proposals.Select(proposal => proposal!.Projection)],
            RelaxedValue = proposals.Sum(proposal => proposal!.Value),
            Turn = ends ? Parts.Max(study.Layout.DepthOf) : null,
        };
    }

    public Negotiation AfterCommitments(
        PickupCase study, IReadOnlyList<(int Part, Commitment? Commitment)> answers, bool hurry)
    {
        if (answers.Any(answer => answer.Commitment is null))
        {
            return AfterAttempt(study, Best, hurry);
        }

        var all = Commitments.Concat(
            answers.Select(answer => KeyValuePair.Create(answer.Part, answer.Commitment!))).ToDictionary();
        if (Turn > 0)
        {
            return this with { Commitments = all, Turn = Turn - 1 };
        }

        var plan = PickupPlan.Join([.. all.Values.Select(commitment => commitment.Plan)]);
        return AfterAttempt(study, Best?.Value(study) >= plan.Value(study) ? Best : plan, hurry);
    }

    private Negotiation AfterAttempt(PickupCase study, PickupPlan? best, bool hurry)
    {
        var next = this with { Best = best, Commitments = new Dictionary<int, Commitment>() };
        var willDo = best is not null && (hurry || best.Value(study) >= GoodShare * RelaxedValue);
        return willDo || Caution == Caution.SelfSufficient
            ? next.AfterFailure(study, hurry) ?? next.NextRun(hurry)
            : next with { Caution = Caution + 1, Turn = Parts.Max(study.Layout.DepthOf) };
    }

    private Negotiation? AfterFailure(PickupCase study, bool hurry)
    {
        var island = study.Layout.Islands[study.Layout.Parts[Parts[0]].Island];
        return Best is null && !MaySpill && !hurry && study.RatingsIn<PickupRenewable>(island).Any()
            ? Start(study, island.Island) with { MaySpill = true }
            : null;
    }

    private Negotiation NextRun(bool hurry) => hurry || ProjectedFrom is not null
        ? this with { IsOver = true }
        : this with { ProjectedFrom = Consensus.History.Count, Turn = null, Caution = Caution.None };
}
