using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Search;

/// <summary>An order of an area's loads, and what it would cost the area's budget.</summary>
/// <param name="PickupSteps">For the loads that are picked up, the step from 0.</param>
/// <param name="Value">The worth of the energy served, less the cost of generating all of it.</param>
/// <param name="Needs">By limit and step, how far it is over. The frequency limit comes first.</param>
internal sealed record Draft(IReadOnlyDictionary<int, int> PickupSteps, double Value, double[][] Needs);

/// <summary>
/// Finds good orders with no solver. Each step takes the loads that fit, in the order of a ranking, and the ranking is
/// improved by chance. The frequency limit is kept exactly, and the rest as far as a <see cref="PowerBudget"/> knows.
/// </summary>
internal sealed class OrderSearch
{
    private const double ToleranceKw = 1e-6;

    // The work of one search, in loads × steps × scenarios, and the most rankings that it is spent on.
    private const double Effort = 2e8;
    private const int MostTrials = 400;
    private const int MostChanges = 4;

    private readonly PickupCase study;
    private readonly Sample sample;
    private readonly Area area;
    private readonly Random random;
    private readonly double allowanceKw;
    private readonly List<PowerLimit> limits;
    private readonly ILookup<int, Spur> spursAbove;

    // By the load's place in the area, and by step: the most that picking it up can add to a CVaR.
    private readonly double[][] ownCvarKw;

    // By the load's place in the area: the first step in which the network was found to carry it.
    private readonly int[] earliest;
    private int[] ranking;

    public OrderSearch(PickupCase study, Sample sample, Area area, Random random)
    {
        (this.study, this.sample, this.area, this.random) = (study, sample, area, random);
        var budget = new PowerBudget(study, area);
        (allowanceKw, limits) = (budget.AllowanceKw, budget.Limits());
        spursAbove = Spur.Of(study, area)
            .SelectMany(spur => spur.LoadKva.Keys, (spur, load) => (spur, load))
            .ToLookup(each => each.load, each => each.spur);
        ownCvarKw = Array.ConvertAll(area.Loads, load =>
            Enumerable
                .Range(0, study.Steps)
                .Select(step => (1 + study.ColdShare) * sample.CvarKw(sample.LoadKw(load, step)))
                .ToArray()
        );
        earliest = new int[area.Loads.Length];
        ranking =
        [
            .. Enumerable
                .Range(0, area.Loads.Length)
                .OrderByDescending(place => study.PricePerKwh(area.Loads[place]))
                .ThenByDescending(place => study.Radial.Loads[area.Loads[place]].Kw),
        ];
    }

    /// <summary>How many rankings are worth trying, for an area and a sample of this size.</summary>
    public int Trials =>
        (int)Math.Clamp(Effort / (1.0 + area.Loads.Length) / study.Steps / sample.Count, 1, MostTrials);

    /// <summary>A table by limit and step, as for <see cref="Draft.Needs"/>.</summary>
    public double[][] Loans(Func<int, int, double> loan) =>
        [
            .. Enumerable
                .Range(0, 1 + limits.Count)
                .Select(limit => Enumerable.Range(0, study.Steps).Select(step => loan(limit, step)).ToArray()),
        ];

    /// <summary>The best order that was found within the budget and these loans, or else the nearest.</summary>
    public Draft Best(double[][] loans, int trials, CancellationToken cancellation)
    {
        var best = Fill(ranking, loans);
        for (var trial = 1; trial < trials && !cancellation.IsCancellationRequested; trial++)
        {
            var changed = Shaken();
            var draft = Fill(changed, loans);
            if (Score(draft).CompareTo(Score(best)) >= 0)
            {
                (best, ranking) = (draft, changed);
            }
        }

        return best;

        (double, double, double) Score(Draft draft) =>
            (
                -draft
                    .Needs.Zip(loans, (needs, lent) => needs.Zip(lent, (need, loan) => Over(need - loan)).Sum())
                    .Sum(),
                Math.Round(draft.Value, 6),
                -draft.Needs[0].Sum()
            );

        static double Over(double kw) => kw > ToleranceKw ? kw : 0;
    }

    /// <summary>Starts again from this ranking of the area's loads, the highest first.</summary>
    public void Rank(Func<int, double> merit) =>
        ranking = [.. ranking.OrderByDescending(place => merit(area.Loads[place]))];

    /// <summary>From now on, picks up none of these loads before its step.</summary>
    public void Delay(IReadOnlyDictionary<int, int> steps)
    {
        foreach (var (place, load) in area.Loads.Index())
        {
            earliest[place] = Math.Max(earliest[place], steps.GetValueOrDefault(load));
        }
    }

    /// <summary>An order with no load sooner than in this one.</summary>
    public Draft Within(IReadOnlyDictionary<int, int> order) => Fill(ranking, Loans((_, _) => 0), StepsByPlace(order));

    /// <summary>An order from a ranking near the best so far.</summary>
    public Draft Another(double[][] loans) => Fill(Shaken(), loans);

    /// <summary>The same order with a few loads moved to any step or to none, whatever that needs.</summary>
    public Draft Near(Draft draft)
    {
        var steps = StepsByPlace(draft.PickupSteps);
        for (var moves = Changes(); moves > 0; moves--)
        {
            steps[random.Next(steps.Length)] = random.Next(study.Steps + 1);
        }

        return Fill(ranking, Loans((_, _) => double.PositiveInfinity), notBefore: steps);
    }

    public Draft Nothing() => Fill([], Loans((_, _) => 0));

    private int[] StepsByPlace(IReadOnlyDictionary<int, int> order) =>
        Array.ConvertAll(area.Loads, load => order.GetValueOrDefault(load, study.Steps));

    private int Changes() => area.Loads.Length > 0 ? random.Next(1, MostChanges + 1) : 0;

    private int[] Shaken()
    {
        var changed = (int[])ranking.Clone();
        for (var swaps = Changes(); swaps > 0; swaps--)
        {
            var (one, other) = (random.Next(changed.Length), random.Next(changed.Length));
            (changed[one], changed[other]) = (changed[other], changed[one]);
        }

        return changed;
    }

    private Draft Fill(int[] ranked, double[][] loans, int[]? notBefore = null)
    {
        var (order, needs, value) = (new Dictionary<int, int>(), Loans((_, _) => 0), 0.0);
        var generationPerKw = study.Request.Prices.GenerationPerKwh * study.Request.StepHours;
        for (var step = 0; step < study.Steps; step++)
        {
            var levels = Array.ConvertAll(area.Loads, load => study.Level(order, load, step));
            var before = Array.ConvertAll(area.Loads, load => study.Level(order, load, step - 1));
            foreach (var (index, limit) in limits.Index())
            {
                needs[1 + index][step] =
                    Dot(limit.PerLoad, levels) - limit.Room[step] - (limit.OnRise ? Dot(limit.PerLoad, before) : 0);
            }

            var waiting = ranked.Where(place =>
                levels[place] == 0 && step >= earliest[place] && !(step < notBefore?[place])
            );
            FillStep(step, waiting, order, needs, loans);
            value += order.Keys.Sum(load =>
                study.StepValue(load) - (generationPerKw * study.Radial.Loads[load].Kw * study.Level(order, load, step))
            );
        }

        return new Draft(order, value, needs);

        static double Dot(double[] one, double[] other) => one.Select((each, index) => each * other[index]).Sum();
    }

    private void FillStep(
        int step,
        IEnumerable<int> waiting,
        Dictionary<int, int> order,
        double[][] needs,
        double[][] loans
    )
    {
        var (cold, roomKw) = (1 + study.ColdShare, allowanceKw + loans[0][step]);
        var increments = sample.IncrementsKw(area, step, (load, at) => study.Level(order, load, at));
        var tail = sample.Tail(increments);

        // Sorting for the CVaR is dear. An earlier tail bounds it from below, and the loads' own CVaRs from above.
        var (leastKw, mostKw) = (tail.MeanOf(increments), tail.MeanOf(increments));
        foreach (var place in waiting)
        {
            var loadKw = sample.LoadKw(area.Loads[place], step);
            if (leastKw + (cold * tail.MeanOf(loadKw)) > roomKw || !HasPowerFor(place) || !IsCarried(area.Loads[place]))
            {
                continue;
            }

            Sample.AddTo(increments, cold, loadKw);
            var withKw = mostKw + ownCvarKw[place][step];
            if (withKw > roomKw)
            {
                tail = sample.Tail(increments);
                withKw = tail.MeanOf(increments);
            }

            if (withKw > roomKw)
            {
                Sample.AddTo(increments, -cold, loadKw);
            }
            else
            {
                (order[area.Loads[place]], mostKw) = (step, withKw);
                for (var limit = 0; limit < limits.Count; limit++)
                {
                    needs[1 + limit][step] += cold * limits[limit].PerLoad[place];
                }
            }

            leastKw = tail.MeanOf(increments);
        }

        needs[0][step] = (mostKw == leastKw ? mostKw : sample.CvarKw(increments)) - allowanceKw;

        bool IsCarried(int added) =>
            spursAbove[added].All(spur => spur.Carries(load => load == added ? cold : study.Level(order, load, step)));

        bool HasPowerFor(int place) =>
            limits
                .Index()
                .All(limit =>
                    limit.Item.PerLoad[place] is var takes
                    && (takes <= 0 || needs[1 + limit.Index][step] + (cold * takes) <= loans[1 + limit.Index][step])
                );
    }
}
