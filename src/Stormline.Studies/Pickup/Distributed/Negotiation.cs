using Stormline.Optimization.Admm;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Distributed;

/// <summary>The stages of a negotiation, in their order. After each run of ADMM the microgrids fix a plan.</summary>
internal enum Stage
{
    /// <summary>ADMM with the integers relaxed.</summary>
    Relaxed,

    /// <summary>ADMM with the loads' binaries drawn to their rounded copies.</summary>
    Projected,

    /// <summary>The microgrids offer whole orders, if the best plan is not yet near the relaxed value.</summary>
    Offers,

    /// <summary>ADMM with the accepted orders held, to agree on the power across the ties.</summary>
    Held,
    Over,
}

/// <summary>The coordinator of one island's microgrids, as a pure step.</summary>
/// <param name="Parts">The parties of the consensus, as places in the layout.</param>
internal sealed record Negotiation(int Island, int[] Parts, Consensus Consensus)
{
    private const int AdmmRuns = 3;

    // A plan that keeps this share of the proposals' value is not worth fixing again with more caution.
    private const double GoodShare = 0.97;

    public Stage Stage { get; init; }

    /// <summary>The round of ADMM in which this stage began.</summary>
    public int StageFrom { get; init; }

    /// <summary>By party. The coordinator only hands each back to its owner.</summary>
    public IReadOnlyList<Projection>? Projections { get; init; }

    /// <summary>By party, the order of its accepted offer. The same goes for these.</summary>
    public IReadOnlyList<IReadOnlyDictionary<int, int>>? Held { get; init; }

    public OfferBook? Book { get; init; }

    /// <summary>Of the last proposals together.</summary>
    public double ProposedValue { get; init; }

    /// <summary>The same, at the end of the relaxed stage.</summary>
    public double RelaxedValue { get; init; }

    /// <summary>While plans are being fixed, the depth whose turn it is. The deepest go first.</summary>
    public int? Turn { get; init; }

    public Caution Caution { get; init; }

    /// <summary>Set once the microgrids have failed to take all wind and sun.</summary>
    public bool MaySpill { get; init; }

    /// <summary>By part.</summary>
    public IReadOnlyDictionary<int, Commitment> Commitments { get; init; } = new Dictionary<int, Commitment>();

    public PickupPlan? Best { get; init; }

    public static Negotiation Start(PickupCase study, int island)
    {
        var (layout, request) = (study.Layout, study.Request);
        int[] parts = [.. Enumerable.Range(0, layout.Parts.Count).Where(part => layout.Parts[part].Island == island)];
        var values = layout
            .Borders.Where(border => parts.Contains(border.Lower))
            .SelectMany(border => Enumerable.Repeat(border, study.Steps * BorderTerms.Count(study, border)))
            .ToList();
        var shared = Array.ConvertAll(parts, part =>
            Enumerable.Range(0, values.Count).Where(value => values[value].Touches(part)).ToArray()
        );
        var price = Math.Max(1e-3, Math.Max(request.Prices.LoadPerKwh, request.Prices.CriticalLoadPerKwh));
        var penalty = request.Admm.Penalty * BorderTerms.ScaleKw(study) * request.StepHours * price;
        return new Negotiation(island, parts, Consensus.Start(shared, new double[values.Count], penalty));
    }

    public IEnumerable<Errand> Errands(PickupCase study) =>
        from party in Parts.Index()
        where Stage != Stage.Over && (Turn is null || study.Layout.DepthOf(party.Item) == Turn)
        let below = study.Layout.Borders.Where(border => border.Upper == party.Item).Select(border => border.Lower)
        select new Errand(party.Item, Consensus.PullOn(party.Index), MaySpill)
        {
            Projection = Stage == Stage.Projected ? Projections![party.Index] : null,
            Held = Held?[party.Index],
            Call = Book?.CallOn(party.Index, study.IslandAlpha),
            Needs = Turn is null ? null : below.ToDictionary(part => part, part => Commitments[part].Needs),
            Caution = Caution,
        };

    /// <param name="replies">To its errands, in their order.</param>
    /// <param name="hurry">Whether the time has run out, so that only a first plan is still to be fixed.</param>
    public Negotiation After(PickupCase study, IReadOnlyList<Reply> replies, bool hurry, CancellationToken cancellation)
    {
        if (Turn is not null)
        {
            return AfterCommitments(study, replies, hurry);
        }

        if (hurry && Best is not null)
        {
            return Begin(Stage.Over);
        }

        return Book is null
            ? AfterProposals(study, [.. replies.Select(reply => reply.Proposal).OfType<Proposal>()], hurry)
            : AfterOffers(study, Book.With(replies.Select(reply => reply.Offers!), study.IslandAlpha, cancellation));
    }

    private Negotiation AfterProposals(PickupCase study, List<Proposal> proposals, bool hurry)
    {
        if (proposals.Count < Parts.Length)
        {
            return End(study);
        }

        var rounding = Stage == Stage.Relaxed ? (double?)null : proposals.Max(proposal => proposal.Rounding);
        var next = Consensus.After(proposals.ConvertAll(proposal => proposal.Copies), rounding);
        var (options, value) = (study.Request.Admm, proposals.Sum(proposal => proposal.Value));
        var ends =
            hurry
            || next.History[^1].Within(options.Tolerance)
            || next.History.Count - StageFrom >= options.MaxIterations / AdmmRuns;
        return this with
        {
            Consensus = next,
            Projections = proposals.ConvertAll(proposal => proposal.Projection),
            ProposedValue = value,
            RelaxedValue = Stage == Stage.Relaxed ? value : RelaxedValue,
            Turn = ends ? Parts.Max(study.Layout.DepthOf) : null,
        };
    }

    private Negotiation AfterOffers(PickupCase study, OfferBook book) =>
        !book.IsClosed ? this with { Book = book }
        : book.Accepted is null ? End(study)
        : Begin(Stage.Held) with
        {
            Held = [.. book.Accepted.Select(offer => offer.Draft.PickupSteps)],

            // The prices that were found for other orders would only mislead.
            Consensus = Start(study, Island).Consensus with
            {
                Targets = Consensus.Targets,
                History = Consensus.History,
            },
        };

    private Negotiation AfterCommitments(PickupCase study, IReadOnlyList<Reply> replies, bool hurry)
    {
        if (replies.Any(reply => reply.Commitment is null))
        {
            return AfterAttempt(study, hurry);
        }

        var all = Commitments.Concat(replies.ToDictionary(reply => reply.Part, reply => reply.Commitment!));
        if (Turn > 0)
        {
            return this with { Commitments = all.ToDictionary(), Turn = Turn - 1 };
        }

        var plan = PickupPlan.Join([.. all.Select(commitment => commitment.Value.Plan)]);
        return (this with { Best = Best?.Value(study) >= plan.Value(study) ? Best : plan }).AfterAttempt(study, hurry);
    }

    private Negotiation AfterAttempt(PickupCase study, bool hurry)
    {
        var value = Best?.Value(study);
        if (Caution != Caution.SelfSufficient && !(value >= (hurry ? double.MinValue : GoodShare * ProposedValue)))
        {
            return Begin(Stage) with { Caution = Caution + 1, Turn = Parts.Max(study.Layout.DepthOf) };
        }

        return Stage switch
        {
            Stage.Relaxed when !hurry => Begin(Stage.Projected),
            Stage.Projected when !hurry && !(value * (1 + study.Request.Solve.Gap) >= RelaxedValue) => Begin(
                Stage.Offers
            ) with
            {
                Book = new OfferBook(null, 0),
            },
            _ => End(study),
        };
    }

    private Negotiation End(PickupCase study) =>
        Best is null && !MaySpill && study.RatingsIn<PickupRenewable>(study.Layout.Islands[Island]).Any()
            ? Start(study, Island) with
            {
                MaySpill = true,
            }
            : Begin(Stage.Over);

    private Negotiation Begin(Stage stage) =>
        this with
        {
            Stage = stage,
            StageFrom = Consensus.History.Count,
            Book = null,
            Turn = null,
            Caution = Caution.None,
            Commitments = new Dictionary<int, Commitment>(),
        };
}
