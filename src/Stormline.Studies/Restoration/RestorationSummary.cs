using Stormline.Optimization.Progress;
using Stormline.Studies.Restoration.Backtest;
using Stormline.Studies.Restoration.Dispatch;
using Stormline.Studies.Restoration.Forecasts;
using Stormline.Studies.Restoration.Live;
using Stormline.Studies.Running;
using static System.FormattableString;

namespace Stormline.Studies.Restoration;

/// <summary>Adds up what was delivered into a result.</summary>
internal sealed class RestorationSummary(RestorationProblem problem, ForecastModel model)
{
    private const double ToleratedExcess = 0.02;
    private const int Fans = 4;

    private readonly Forecaster forecaster = new(problem, model);
    private readonly double risk = 1 - problem.Request.Confidence;

    /// <summary>Says so when the forecast broke its promise on unseen days by more than two points.</summary>
    public static IEnumerable<string> RiskWarnings(double[] missRates, double risk) =>
        missRates.Length > 0 && missRates.Average() is var rate && rate > risk + ToleratedExcess
            ?
            [
                Invariant($"On unseen days, renewables fell below the promise in {rate:0.0%} of steps, ")
                    + Invariant($"against the {risk:0.#%} promised. ")
                    + "Train on more days, or on days of the same season, or raise confidence.",
            ]
            : [];

    /// <returns>Null when no day was played by every policy.</returns>
    public StudyOutput? OfBacktest(IReadOnlyList<PlayedDay> all, StopReason? cutShort)
    {
        var played = Backtester.WithBestForesight([
            .. all.GroupBy(day => day.Day)
                .Where(same => same.Count() == problem.Request.Backtest.Policies.Count)
                .SelectMany(same => same)
                .OrderBy(day => day.Policy)
                .ThenBy(day => day.Day),
        ]);
        if (played.Count == 0)
        {
            return null;
        }

        var leading = played.Where(day => day.Policy == played[0].Policy).ToList();
        var median = leading.OrderBy(day => day.Resilience()).ElementAt(leading.Count / 2);
        var seen = Array.ConvertAll(problem.History.Unseen[median.Day].Shares, share => (double?)share);
        var asked = problem.Request.Backtest.Days;
        var result = Result(
            played,
            Shown(DateOf(median), median.Steps, seen),
            leading.Count < asked
                ? [$"The backtest covers {leading.Count} of the {asked} days that were asked for."]
                : []
        );
        return new StudyOutput(
            result with
            {
                Days = [.. leading.Select(DateOf)],
                CutShort = cutShort ?? result.CutShort,
            },
            [BacktestTable.Of(played, problem.History)]
        );
    }

    /// <returns>Null when no step is over.</returns>
    public StudyOutput? OfLive(LiveRecord live, StopReason? cutShort)
    {
        if (live.Steps.Count == 0)
        {
            return null;
        }

        string[] warnings =
            live.UnobservedSteps.Count == 0
                ? []
                :
                [
                    $"Some renewables were not observed in step {string.Join(", ", live.UnobservedSteps)}, "
                        + "and are taken to have given their forecast mean.",
                ];
        var day = new PlayedDay(Policy.Updated, 0, live.Steps, null, live.TimeOuts, live.Failures);
        var result = Result([day], Shown(null, live.Steps, live.Seen), warnings);
        return new StudyOutput(result with { CutShort = cutShort ?? result.CutShort }, []);
    }

    private RestorationResult Result(IReadOnlyList<PlayedDay> played, ShownOutage shown, string[] warnings)
    {
        var missRates = forecaster.UnseenMissRates();
        var rough = RoughPlans.Warnings(played.Sum(day => day.TimeOuts), played.Sum(day => day.Failures));
        var tried = model.Trials.Select(trial => trial.Candidate);
        string[] untried = new CrossValidation(problem).Candidates().Except(tried).Any()
            ? [$"There was time to try only {model.Trials.Count} of the mixtures for the forecast."]
            : [];
        var policies = played
            .GroupBy(day => day.Policy)
            .ToDictionary(same => same.Key.Name(), same => Delivered([.. same]));
        return new RestorationResult
        {
            Kind = problem.Request.Kind,
            Request = problem.Request,
            Objective = policies[played[0].Policy.Name()].Operation!.NetResilience,
            CutShort = untried.Length > 0 ? StopReason.Time : null,
            Forecast = new ForecastSummary(
                model.Mixture.Components.Count,
                model.Trials[0].Candidate.CovarianceFloor,
                problem.History.Training.Count,
                problem.History.Unseen.Count,
                missRates.Length > 0 ? missRates.Average() : null,
                missRates,
                [
                    .. model.Trials.Select(trial => new CandidateSummary(
                        trial.Candidate.Components,
                        trial.Candidate.CovarianceFloor,
                        trial.LossKw,
                        trial.UncalibratedMissRate
                    )),
                ]
            ),
            Policies = policies,
            Days = [],
            FullResilience = problem.Loads.Sum(load => load.Worth.Sum()),
            Outage = shown,
            Warnings = [.. untried, .. rough, .. RiskWarnings(missRates, risk), .. warnings, .. problem.Warnings],
        };
    }

    private PolicySummary Delivered(List<PlayedDay> days)
    {
        var steps = days.SelectMany(day => day.Steps).ToList();
        double KwhPerDay(Func<StepRecord, double> kw) => steps.Sum(kw) * problem.Timeline.StepHours / days.Count;
        return new PolicySummary(
            days.Average(day => day.Resilience()),
            days.TrueForAll(day => day.Bound is not null) ? days.Average(day => day.Bound) : null,
            KwhPerDay(step => step.LoadKw),
            KwhPerDay(step => step.GeneratorKw),
            KwhPerDay(step => step.RegulationKw),
            KwhPerDay(step => step.SpillageKw),
            KwhPerDay(step => step.ShortfallKw),
            steps.Average(step => step.MissedShare),
            steps.Average(step => step.ShortfallKw > 0 ? 1.0 : 0),
            [.. days.Select(day => day.Resilience())]
        )
        {
            Operation = Conduct.Of(problem, days),
        };
    }

    private ShownOutage Shown(DateOnly? date, IReadOnlyList<StepRecord> steps, double?[] seen) =>
        new(
            date,
            [
                .. problem.Loads.Select(load => new ShownLoad(
                    load.Microgrid,
                    load.Name,
                    load.Weight,
                    load.Kw.Max(),
                    load.IsCritical
                )),
            ],
            steps,
            [
                .. Enumerable
                    .Range(0, Fans)
                    .Select(fan => fan * steps.Count / Fans)
                    .Distinct()
                    .Select(over => FanAfter(over, seen)),
            ]
        );

    private Fan FanAfter(int stepsOver, double?[] seen)
    {
        var belief = forecaster.Given(seen[..(stepsOver * problem.Units.Count)]);
        double[] unitKw = [.. problem.Units.Select(unit => unit.Kw)];
        var totals = Enumerable
            .Range(0, problem.Timeline.Steps - stepsOver)
            .Select(ahead => RenewableTotal.Power(belief, unitKw, ahead))
            .ToList();
        List<double> At(double level) => totals.ConvertAll(total => total.Quantile(level));
        return new Fan(stepsOver, At(risk), At(0.5), At(1 - risk));
    }

    private DateOnly DateOf(PlayedDay day) => problem.History.Unseen[day.Day].Date;
}
