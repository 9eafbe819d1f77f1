using Stormline.Inputs;
using Stormline.Studies.Restoration.Dispatch;
using Stormline.Studies.Restoration.History;

namespace Stormline.Studies.Restoration;

/// <summary>A request with its files read and checked, and its defaults filled in.</summary>
/// <param name="Units">The wind and solar units of all microgrids.</param>
/// <param name="Islands">As they are when the outage begins.</param>
internal sealed record RestorationProblem(
    RestorationRequest Request,
    Timeline Timeline,
    IReadOnlyList<RenewableOptions> Units,
    IReadOnlyList<Island> Islands,
    OutputHistory History,
    IReadOnlyList<string> Warnings
)
{
    // The mixture has a variable for each unit in each step, and fitting it takes their square.
    private const int MostVariables = 600;
    private const double GraceMinutes = 5;

    /// <param name="errors">Those found so far. They are thrown together with any that are found here.</param>
    public static RestorationProblem Read(RestorationRequest request, InputFiles files, InputErrors errors)
    {
        var timeline = Timeline.Of(request);
        var units = request.Microgrids.SelectMany(microgrid => microgrid.Renewables).ToList();
        var hasRenewables = CheckRenewables(request, errors);
        CheckNames(request, errors);
        CheckGenerators(request, errors);
        CheckSeries(request, timeline, errors);
        var warnings = new List<string>();
        var read = request
            .Microgrids.SelectMany(
                (microgrid, i) =>
                    microgrid.Loads is not { } path
                        ? []
                        : errors.Try(() =>
                            LoadTable.Read(
                                files.Open(path, $"$.microgrids[{i}].loads"),
                                microgrid.Name,
                                request,
                                errors,
                                warnings
                            )
                        ) ?? []
            )
            .ToList();
        if (request.Microgrids.All(microgrid => microgrid.Loads is null))
        {
            errors.Add("$.microgrids", "No microgrid has loads.");
        }

        var history = hasRenewables ? errors.Try(() => ReadHistory(request, timeline, units, files, errors)) : null;
        errors.ThrowIfAny();

        var (loads, criticalWeight) = LoadTable.Rank(read, request.Operation.CriticalWeight);
        var groups = request.Networked
            ? [request.Microgrids]
            : request.Microgrids.Select(IReadOnlyList<MicrogridOptions> (one) => [one]);
        var islands = groups.Select(group => new Island(
            loads.FindAll(load => group.Any(microgrid => microgrid.Name == load.Microgrid)),
            [.. group.SelectMany(microgrid => microgrid.Generators)],
            [.. group.SelectMany(microgrid => microgrid.Storage)],
            [.. units.Select(unit => group.Any(microgrid => microgrid.Renewables.Contains(unit)) ? unit.Kw : 0)]
        ));
        var filled = request with
        {
            History = request.History with { TrainingDays = history!.TrainingDays },
            Operation = request.Operation with { CriticalWeight = criticalWeight },
            Backtest = request.Backtest with { Policies = [.. request.Backtest.Policies.Distinct().Order()] },
            Live = request.Live is { WaitMinutes: null }
                ? new() { WaitMinutes = timeline.Step.TotalMinutes + GraceMinutes }
                : request.Live,
        };
        return new RestorationProblem(
            filled,
            timeline,
            units,
            [.. islands],
            history,
            [.. warnings, .. history.Warnings]
        );
    }

    /// <summary>In the order of the letters in <see cref="StepRecord.Loads"/>.</summary>
    public IEnumerable<WholeLoad> Loads => Islands.SelectMany(island => island.Loads);

    /// <summary>One step's part of a day's shares.</summary>
    public T[] InStep<T>(T[] shares, int step) => shares[(step * Units.Count)..((step + 1) * Units.Count)];

    private static OutputHistory ReadHistory(
        RestorationRequest request,
        Timeline timeline,
        List<RenewableOptions> units,
        InputFiles files,
        InputErrors errors
    )
    {
        if (units.Count * request.Steps > MostVariables)
        {
            throw new InputException(
                "$.steps",
                $"Steps times renewable units may be at most {MostVariables}. "
                    + "Use longer steps, or join units that share a site."
            );
        }

        var clock = new HistoryClock(request, errors);
        var file = files.Open(request.History.File, "$.history.file");
        var columns = HistoryFile.Read(file, [.. units.Select(unit => unit.Column).Distinct()], request.History, clock);
        return OutputHistory.Cut(columns, request, units, timeline);
    }

    private static bool CheckRenewables(RestorationRequest request, InputErrors errors)
    {
        var hasSome = request.Microgrids.Any(microgrid => microgrid.Renewables.Any(unit => unit.Kw > 0));

        // A faulty unit drops its whole list from the request, and has been reported already.
        if (!hasSome && !request.Microgrids.Where((_, i) => errors.AnyWithin($"$.microgrids[{i}].renewables")).Any())
        {
            errors.Add(
                "$.microgrids",
                "This study plans around uncertain wind or sun, and no microgrid has any. "
                    + "Add a unit to renewables, with a name, a kw above 0 and its column in the history."
            );
        }

        return hasSome;
    }

    // Observations and instructions name equipment without its microgrid.
    private static void CheckNames(RestorationRequest request, InputErrors errors)
    {
        void Unique(IEnumerable<(string Name, string Place)> named)
        {
            foreach (
                var (name, place) in named
                    .GroupBy(item => item.Name, StringComparer.OrdinalIgnoreCase)
                    .SelectMany(same => same.Skip(1))
            )
            {
                errors.Add($"{place}.name", $"The name '{Excerpt.Of(name)}' is used twice.");
            }
        }

        void UniqueIn(string field, Func<MicrogridOptions, IEnumerable<string>> names) =>
            Unique(
                request.Microgrids.SelectMany(
                    (microgrid, i) => names(microgrid).Select((name, j) => (name, $"$.microgrids[{i}].{field}[{j}]"))
                )
            );

        Unique(request.Microgrids.Select((microgrid, i) => (microgrid.Name, $"$.microgrids[{i}]")));
        UniqueIn("generators", microgrid => microgrid.Generators.Select(generator => generator.Name));
        UniqueIn("storage", microgrid => microgrid.Storage.Select(storage => storage.Name));
        UniqueIn("renewables", microgrid => microgrid.Renewables.Select(unit => unit.Name));
    }

    private static void CheckGenerators(RestorationRequest request, InputErrors errors)
    {
        foreach (var (i, microgrid) in request.Microgrids.Index())
        {
            foreach (var (j, generator) in microgrid.Generators.Index())
            {
                (string Field, double Kw)[] outputs = [("minKw", generator.MinKw), ("initialKw", generator.InitialKw)];
                foreach (var (field, kw) in outputs.Where(one => one.Kw > Math.Min(generator.Kw, Island.LargestKw)))
                {
                    errors.Add(
                        $"$.microgrids[{i}].generators[{j}].{field}",
                        kw > generator.Kw ? "Must not be above the generator's kw." : "Must not be above 1e8."
                    );
                }
            }
        }
    }

    private static void CheckSeries(RestorationRequest request, Timeline timeline, InputErrors errors)
    {
        if (Math.Abs(timeline.StepHours - request.StepHours) > 0.004)
        {
            errors.Add("$.stepHours", "Must be a whole number of minutes, such as 0.25 or 0.1667.");
        }

        foreach (var (name, factors) in request.Profiles)
        {
            if (factors.Count != request.Steps || factors.Any(factor => factor is < 0 or > 1_000))
            {
                errors.Add(
                    $"$.profiles.{name}",
                    $"Needs one factor from 0 to 1,000 for each of the {request.Steps} steps."
                );
            }
        }
    }
}
