using System.Text.Json.Nodes;
using Stormline.Optimization.Progress;
using Stormline.Studies.Restoration.Dispatch;
using Stormline.Studies.Restoration.Forecasts;
using Stormline.Studies.Running;

namespace Stormline.Studies.Restoration.Live;

/// <summary>What became of an observation.</summary>
internal enum Reception
{
    /// <summary>The next step is planned from it.</summary>
    Accepted,

    /// <summary>The study had gone on without it. It counts from the next instruction.</summary>
    Late,

    /// <summary>The step has this observation already.</summary>
    Repeated,

    /// <summary>The step has another observation, which stands.</summary>
    Contradicting,

    /// <summary>The step has not begun.</summary>
    Early,
}

/// <summary>The steps that are over, with all that is known of them now.</summary>
/// <param name="Seen">Each unit's share of its rating in each step. Null where it was not observed.</param>
/// <param name="Islands">As they are after the last of the steps.</param>
internal sealed record LiveRecord(
    IReadOnlyList<StepRecord> Steps,
    double?[] Seen,
    IReadOnlyList<int> UnobservedSteps,
    IReadOnlyList<Island> Islands,
    int TimeOuts,
    int Failures = 0
);

/// <summary>
/// A real outage. Its only state is the instructions and observations in the store, each written once, so any worker
/// can take the next step, and taking it twice changes nothing.
/// </summary>
internal sealed class LiveOutage(RestorationProblem problem, Forecaster forecaster, IStudyStore store)
{
    /// <summary>The stage of the round before whose work the pipeline runs the outage.</summary>
    public const string Stage = "waiting for observations";

    private const string EndName = "live/end";

    private readonly Timeline timeline = problem.Timeline;

    /// <summary>The latest instruction. Null before the first.</summary>
    public Instruction? Current() => Issued().LastOrDefault()?.Instruction;

    /// <summary>Issues every instruction that is due.</summary>
    /// <returns>The one whose observation is now awaited. Null once the outage is over.</returns>
    public Instruction? Advance(TimeProvider clock, CancellationToken cancellation)
    {
        var current = Current();
        while (current is null || Observed(current.Step) is not null || clock.GetUtcNow() >= current.ObservationDue)
        {
            if (current?.Step == timeline.Steps)
            {
                store.Keep(EndName, current);
                return null;
            }

            var next = Plan(current, clock, cancellation);
            current = store.Keep(IssuedName(next.Instruction.Step), next).Instruction;
        }

        return current;
    }

    /// <summary>Stores an observation, or refuses it. It takes effect at the next <see cref="Advance"/>.</summary>
    public Reception Receive(Observation observation)
    {
        var step = observation.Step;
        var current = Current()?.Step ?? 0;

        // A sender may run ahead of the instructions, as long as it skips no step.
        if (step > current && (step == 1 || Observed(step - 1) is null))
        {
            return Reception.Early;
        }

        var before = Observed(step);
        return !(before ?? store.Keep(ObservedName(step), observation)).SaysTheSameAs(observation)
                ? Reception.Contradicting
            : before is not null ? Reception.Repeated
            : step < current ? Reception.Late
            : Reception.Accepted;
    }

    public Observation ReadObservation(JsonObject json) => Observation.Read(json, problem);

    public LiveRecord Record()
    {
        var issued = Issued().ToList();
        var lastIsOver = Observed(issued.Count) is not null || store.Find<Instruction>(EndName) is not null;
        return Replay(issued.SkipLast(lastIsOver ? 0 : 1));
    }

    private static string IssuedName(int step) => $"live/instruction-{step:D3}";

    private static string ObservedName(int step) => $"live/observation-{step:D3}";

    private Observation? Observed(int step) => store.Find<Observation>(ObservedName(step));

    private IEnumerable<IssuedStep> Issued() =>
        Enumerable
            .Range(1, timeline.Steps)
            .Select(step => store.Find<IssuedStep>(IssuedName(step)))
            .TakeWhile(step => step is not null)!;

    // Going over every step again is what lets a late observation correct the estimates of fuel and charge.
    private LiveRecord Replay(IEnumerable<IssuedStep> issued)
    {
        var (steps, seen, unobserved) = (new List<StepRecord>(), new List<double?>(), new List<int>());
        var (islands, timeOuts, failures) = (problem.Islands, 0, 0);
        foreach (var (step, (_, orders, expectedShares, _)) in issued.Index())
        {
            var observation = Observed(step + 1) ?? new Observation { Step = step + 1 };
            var shares = problem.Units.Select(observation.ShareOf).ToList();
            var outcomes = islands
                .Zip(orders, (island, order) =>
                {
                    var renewableKw = island.RenewableKw(
                        shares.Zip(expectedShares, (share, expected) => share ?? expected)
                    );
                    var delivery = Delivery.Of(island, order.Setpoints, renewableKw, timeline, step);
                    return new IslandStep(
                        order,
                        renewableKw,
                        delivery with
                        {
                            After = observation.Correct(delivery.After),
                        }
                    );
                })
                .ToList();

            steps.Add(StepRecord.Of(step, outcomes));
            seen.AddRange(shares);
            unobserved.AddRange(
                problem.Units.Any(unit => unit.Kw > 0 && observation.ShareOf(unit) is null) ? [step + 1] : []
            );
            islands = outcomes.ConvertAll(outcome => outcome.Delivery.After);
            timeOuts += orders.Count(order => order.TimedOut);
            failures += orders.Count(order => order.Failed);
        }

        return new LiveRecord(steps, [.. seen], unobserved, islands, timeOuts, failures);
    }

    private IssuedStep Plan(Instruction? previous, TimeProvider clock, CancellationToken cancellation)
    {
        var step = previous?.Step ?? 0;
        var solve = problem.Request.Solve;

        // The first instruction shares its time with the choice of the mixture.
        using var deadline = new Deadline(
            solve.TimeLimitSeconds * (step == 0 ? 1 - RestorationStudy.FittingShare : 1),
            cancellation
        );
        var issued = Issued().Take(step).ToList();
        var past = Replay(issued);
        var belief = forecaster.Given(past.Seen);
        var time = new PlanTime(solve.StepSeconds, deadline, past.Islands.Count);
        Situation Of(Island island, int index) => new(island, timeline, step, forecaster.Updated(belief, index, step));
        var orders = past
            .Islands.Select(Of)
            .Select(situation => Order.Plan(situation, solve.Gap, time.Next(), cancellation))
            .ToList();
        var lasting = issued is [var first, ..]
            ? first.LastingWarnings ?? first.Instruction.Warnings
            :
            [
                .. RestorationSummary.RiskWarnings(forecaster.UnseenMissRates(), 1 - problem.Request.Confidence),
                .. problem.Warnings,
            ];

        // After a step with no observation the grace is already spent, and must not add up from step to step.
        var wait = TimeSpan.FromMinutes(problem.Request.Live!.WaitMinutes!.Value);
        var missed = previous is not null && Observed(step) is null;
        var now = clock.GetUtcNow();
        var instruction = new Instruction
        {
            Step = step + 1,
            Steps = timeline.Steps,
            Start = timeline.Clock(step),
            Issued = now,
            ObservationDue = now + (missed && timeline.Step < wait ? timeline.Step : wait),
            LoadKw = past.Islands.Zip(orders, (island, order) => island.LoadKw(order.Setpoints.Served, step)).Sum(),
            CountedOnKw = orders.Sum(order => order.CountedOnKw),
            Microgrids =
            [
                .. problem.Request.Microgrids.Select(
                    (microgrid, index) =>
                        problem.Request.Networked
                            ? MicrogridInstruction.Of(microgrid, past.Islands[0], orders[0].Setpoints)
                            : MicrogridInstruction.Of(microgrid, past.Islands[index], orders[index].Setpoints)
                ),
            ],
            UnobservedSteps = past.UnobservedSteps,
            Warnings =
            [
                .. RoughPlans.Warnings(orders.Count(order => order.TimedOut), orders.Count(order => order.Failed)),
                .. DarkWarnings(past.Islands, orders),
                .. lasting,
            ],
        };
        return new IssuedStep(
            instruction,
            orders,
            [.. problem.InStep(belief.Mean(), 0).Select(share => Math.Clamp(share, 0, 1))],
            lasting
        );
    }

    private static IEnumerable<string> DarkWarnings(IReadOnlyList<Island> islands, List<Order> orders) =>
        from told in islands.Zip(orders)
        from load in told.First.Loads.Where((load, index) => load.IsCritical && !told.Second.Setpoints.Served[index])
        select $"The critical load '{load.Name}' is off: "
            + (load.IsHeldOff() ? "its least time off is not over." : "too little power or fuel can be counted on.");

    /// <param name="ExpectedShares">What each unit is taken to have given, if it is not observed.</param>
    /// <param name="LastingWarnings">Those that every instruction repeats.</param>
    private sealed record IssuedStep(
        Instruction Instruction,
        IReadOnlyList<Order> Orders,
        double[] ExpectedShares,
        IReadOnlyList<string>? LastingWarnings = null
    );
}
