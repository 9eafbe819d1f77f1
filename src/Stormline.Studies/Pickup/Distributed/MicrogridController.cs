using Stormline.Optimization.Admm;
using Stormline.Studies.Pickup.Model;
using Stormline.Studies.Pickup.Search;

namespace Stormline.Studies.Pickup.Distributed;

/// <summary>One microgrid's side of a negotiation. It knows its own part of the feeder, and its errand.</summary>
internal sealed class MicrogridController(
    PickupCase study,
    Sample sample,
    Errand errand,
    CancellationToken cancellation
)
{
    // A microgrid that can borrow allowance is held to this share of the study's gap. The top one has to fit whole
    // loads into what is left, which is harder to prove, so it gets all of it.
    private const double BorrowerGapShare = 0.3;

    // An offer holds a number for each step and scenario, so there are fewer when those are many.
    private const int LeastOffers = 5;
    private const int MostOffers = 100;
    private const int MostNumbers = 600_000;

    // Offers are made for loans that differ from the spare by at least this share of a step's load, and at most all.
    private const double LeastSpread = 0.03;

    private readonly Area part = errand.PartIn(study.Layout);

    public Reply Answer() =>
        errand switch
        {
            { Needs: not null } => new(errand.Part, Commitment: Commit()),
            { Call: { } call } => new(errand.Part, Offers: Offers(call)),
            _ => new(errand.Part, Proposal: Propose(errand.Held) ?? (errand.Held is null ? null : Propose(held: null))),
        };

    private Proposal? Propose(IReadOnlyDictionary<int, int>? held)
    {
        var own = Model(withNetwork: true, held);
        var (model, scaleKw) = (own.Area.Model, BorderTerms.ScaleKw(study));
        var weights = own.Area.Pickups.Select(pickup => study.Radial.Loads[pickup.Load].Kw / scaleKw).ToList();
        model.Objective += errand.Projection?.Cost(model, own.Pickups, weights, errand.Pull.Penalty) ?? 0;
        if (new AreaSolver(own.Area, cancellation).Relax() is not { } solution)
        {
            return null;
        }

        var relaxed = Array.ConvertAll(own.Pickups, isOn => solution[isOn]);
        var projection = errand.Projection?.After(relaxed) ?? Projection.Of(relaxed);
        var rounding = relaxed.Select((isOn, index) => weights[index] * Math.Abs(isOn - projection.Rounded[index]));
        var copies = Array.ConvertAll(own.Shared, value => solution[value]);
        return new Proposal(copies, projection, rounding.Sum() / study.Steps, -solution[own.Area.Cost]);
    }

    // Its best order for what the others leave, and orders for which they would have to make room or could use more.
    private List<Offer> Offers(CallForOffers call)
    {
        var random = study.RandomFor(part, call.Round);
        var search = new OrderSearch(study, sample, part, random);
        var spare = call.Spare ?? search.Loans((_, _) => 0);
        Draft[] first = [search.Nothing(), search.Best(spare, search.Trials, cancellation)];
        var others = Enumerable
            .Range(0, search.Trials)
            .TakeWhile(_ => !cancellation.IsCancellationRequested)
            .Select(trial => trial % 2 == 0 ? search.Another(Varied()) : search.Near(first[1]));
        var count = Math.Clamp(MostNumbers / study.Steps / sample.Count, LeastOffers, MostOffers);
        return [.. first.Concat(others).DistinctBy(Key).Take(count).Select(OfferOf)];

        static string Key(Draft draft) => string.Join(' ', draft.PickupSteps.OrderBy(load => load.Key));

        double[][] Varied()
        {
            var spreadKw = BorderTerms.ScaleKw(study) * Math.Pow(LeastSpread, random.NextDouble());
            var powerKw = random.Next(2) == 0 ? double.PositiveInfinity : ShiftKw();
            return search.Loans((limit, step) => spare[limit][step] + (limit == 0 ? ShiftKw() : powerKw));

            double ShiftKw() => spreadKw * ((2 * random.NextDouble()) - 1);
        }
    }

    // Rounded up to the watt, which keeps the message short and the limit safe.
    private Offer OfferOf(Draft draft)
    {
        var allowanceKw = new PowerBudget(study, part).AllowanceKw;
        var excessKw = Enumerable
            .Range(0, study.Steps)
            .Select(step =>
                Array.ConvertAll(
                    sample.IncrementsKw(part, step, (load, at) => study.Level(draft.PickupSteps, load, at)),
                    kw => Math.Ceiling(1000 * (kw - allowanceKw)) / 1000
                )
            );
        return new Offer(draft, [.. excessKw]);
    }

    // Finds whole values for its integers, fixes them and solves again, so that it meets the needs from below exactly.
    // As for a whole island, the order is first found without the network.
    private Commitment? Commit()
    {
        var relaxed = Model(withNetwork: false);
        if (relaxed.HasUpperBorder && errand.Held is { } held && Finish(held) is { } asOffered)
        {
            return asOffered;
        }

        return new AreaSolver(relaxed.Area, cancellation).Search(Limits(relaxed, errand.Held)).Best is { } draft
            ? Finish(relaxed.Area.Read(draft).PickupSteps) ?? Finish(order: null)
            : null;
    }

    private Commitment? Finish(IReadOnlyDictionary<int, int>? order)
    {
        var own = Model(withNetwork: true, order);
        var solver = new AreaSolver(own.Area, cancellation);
        return solver.Search(Limits(own, start: null)).Best is { } best ? own.Read(solver.Steady(best)) : null;
    }

    private SearchLimits Limits(MicrogridModel own, IReadOnlyDictionary<int, int>? start)
    {
        var gap = (own.HasUpperBorder ? BorrowerGapShare : 1) * study.Request.Solve.Gap;
        return new(_ => gap * study.Steps * part.Loads.Sum(study.StepValue), Effort: start is null ? 0 : 2)
        {
            Start = start,
        };
    }

    private MicrogridModel Model(bool withNetwork, IReadOnlyDictionary<int, int>? order = null)
    {
        var own = new MicrogridModel(study, sample, errand, withNetwork);
        if (order is not null)
        {
            own.Area.FixPickups(order);
        }

        // An offer counts on the batteries' response.
        if (order is not null && order == errand.Held)
        {
            own.Area.FixResponse();
        }

        return own;
    }
}
