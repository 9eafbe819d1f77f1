using Stormline.Optimization.Linear;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Distributed;

/// <summary>
/// Chooses among the microgrids' offers of whole orders. Prices cannot say that one should wait a step so that another
/// can pick up a large load, but this choice can. It reads only the offers' values and needs.
/// </summary>
/// <param name="Accepted">By party. Null while no choice keeps the limits.</param>
internal sealed record OfferBook(IReadOnlyList<Offer>? Accepted, int Rounds)
{
    private const int MostRounds = 8;
    private const int MostIdleRounds = 2;
    private const int MostCuts = 25;

    private static readonly SolveLimits Limits = new(RelativeGap: 1e-3) { MostNodes = 100, Light = true };

    /// <summary>How many rounds in a row have brought nothing better.</summary>
    public int IdleRounds { get; init; }

    public bool IsClosed => Rounds >= MostRounds || IdleRounds >= MostIdleRounds;

    public CallForOffers CallOn(int party, double alpha)
    {
        // What a party may use is what it needs now, and all that the island has to spare.
        var spare = Accepted?[party].Draft.Needs.Select(
            (needs, limit) =>
                needs.Select(
                    (need, step) =>
                        need
                        - (
                            limit == 0
                                ? Excess(Accepted, step, alpha).Kw
                                : Accepted.Sum(offer => offer.Draft.Needs[limit][step])
                        )
                )
        );
        return new CallForOffers(Rounds, spare?.Select(bySteps => bySteps.ToArray()).ToArray());
    }

    /// <summary>Accepts the most valuable offers, one of each party, that together are over no limit.</summary>
    public OfferBook With(IEnumerable<IReadOnlyList<Offer>> made, double alpha, CancellationToken cancellation)
    {
        var offers = made.Select((own, party) => Accepted is null ? own : [Accepted[party], .. own]).ToList();
        var steps = Enumerable.Range(0, offers[0][0].ExcessKw.Length).ToList();

        // The sum of the parties' own CVaRs is safe. The island's own is less, and needs a row for each broken tail.
        var safe = new Choice(offers, firstLimit: 0).Solve(cancellation);
        var best = new[] { Accepted, safe }.MaxBy(ValueOf);
        var exact = new Choice(offers, firstLimit: 1);
        steps.ForEach(step => exact.Limit(step, Excess(best ?? [.. offers.Select(own => own[0])], step, alpha).Tail));
        for (var cuts = 0; cuts < MostCuts && exact.Solve(cancellation) is { } choice; cuts++)
        {
            var broken = steps
                .Select(step => (step, Excess: Excess(choice, step, alpha)))
                .Where(each => each.Excess.Kw > Choice.ToleranceKw)
                .ToList();
            broken.ForEach(each => exact.Limit(each.step, each.Excess.Tail));
            if (broken.Count == 0)
            {
                best = new[] { best, choice }.MaxBy(ValueOf);
                break;
            }
        }

        var improved = best is not null && !(ValueOf(best) <= (1 + Limits.RelativeGap) * ValueOf(Accepted));
        return new OfferBook(best, Rounds + 1) { IdleRounds = improved ? 0 : IdleRounds + 1 };
    }

    private static double? ValueOf(IReadOnlyList<Offer>? offers) => offers?.Sum(offer => offer.Draft.Value);

    // How far the offers together are over the frequency limit, and the scenarios that make it so.
    private static (double Kw, Blend Tail) Excess(IReadOnlyList<Offer> offers, int step, double alpha)
    {
        var excessKw = new double[offers[0].ExcessKw[step].Length];
        foreach (var offer in offers)
        {
            Sample.AddTo(excessKw, 1, offer.ExcessKw[step]);
        }

        var tail = Blend.Tail(excessKw, alpha);
        return (tail.MeanOf(excessKw), tail);
    }

    private sealed class Choice
    {
        public const double ToleranceKw = 1e-5;

        private readonly LinearModel model = new();
        private readonly List<IReadOnlyList<Offer>> offers;
        private readonly List<List<Expression>> takes;

        /// <param name="firstLimit">The limits of the drafts' needs are kept from this one on.</param>
        public Choice(List<IReadOnlyList<Offer>> offers, int firstLimit)
        {
            this.offers = offers;
            takes = offers.ConvertAll(own => own.Select(_ => model.Binary()).ToList());
            takes.ForEach(own => model.Add(Expression.Sum(own).EqualTo(1)));
            model.Objective = -Total(offer => offer.Draft.Value);
            foreach (var (limit, needs) in offers[0][0].Draft.Needs.Index().Skip(firstLimit))
            {
                Enumerable
                    .Range(0, needs.Length)
                    .ToList()
                    .ForEach(step => Keep(offer => offer.Draft.Needs[limit][step]));
            }
        }

        public void Limit(int step, Blend scenarios) => Keep(offer => scenarios.MeanOf(offer.ExcessKw[step]));

        public IReadOnlyList<Offer>? Solve(CancellationToken cancellation) =>
            ModelSolver.Solve(model, Limits, cancellation) is { Values: not null } solution
                ? [.. offers.Zip(takes, (own, taken) => own[taken.FindIndex(binary => solution[binary] > 0.5)])]
                : null;

        private void Keep(Func<Offer, double> need)
        {
            if (offers.Sum(own => own.Max(need)) > 0)
            {
                model.Add(Total(offer => Math.Round(need(offer), 6)) <= 0);
            }
        }

        private Expression Total(Func<Offer, double> of) =>
            Expression.Sum(offers.Zip(takes, (own, taken) => Expression.Dot([.. own.Select(of)], taken)));
    }
}
