using MathNet.Numerics;
using Stormline.Studies.Islanding;

namespace Stormline.Studies.Tests.Islanding;

/// <summary>
/// The rules of islanding applied to every switch state and every sequence. Shares no code with the study.
/// </summary>
internal sealed class BruteForce(IslandingRequest request)
{
    private int Present => request.Switches.Select((link, index) => link.Closed == true ? 1 << index : 0).Sum();

    /// <summary>Each state is a bit mask of the closed switches.</summary>
    public List<int> States() =>
        [.. Enumerable.Range(0, 1 << request.Switches.Count).Where(state => Zones(state) is not null)];

    /// <summary>Null when no sequence keeps to the limit on operations.</summary>
    public double? Optimum()
    {
        var states = States();
        IEnumerable<int[]> sequences =
        [
            [],
        ];
        foreach (var _ in request.DurationProbabilities)
        {
            sequences = sequences.SelectMany(start =>
                states
                    .Where(next => int.PopCount(next ^ start.LastOrDefault(Present)) <= request.MaxOperationsPerStep)
                    .Select(next => (int[])[.. start, next])
            );
        }

        var values = states.ToDictionary(
            state => state,
            state => request.DurationProbabilities.Select((_, step) => Value(state, step)).ToArray()
        );
        return sequences.Max(sequence => (double?)Expected(sequence, (state, step) => values[state][step]));
    }

    public double Score(IEnumerable<PlannedStep> steps) =>
        Expected(
            [
                .. steps.Select(step =>
                    request.Switches.Select((link, index) => step.Open.Contains(link.Name) ? 0 : 1 << index).Sum()
                ),
            ],
            Value
        );

    // As the paper writes it: a sum over the durations, each with its own steps.
    private double Expected(int[] sequence, Func<int, int, double> value) =>
        request
            .DurationProbabilities.Select(
                (probability, last) =>
                    probability
                    * Enumerable
                        .Range(0, last + 1)
                        .Sum(step =>
                        {
                            var changed = sequence[step] ^ (step == 0 ? Present : sequence[step - 1]);
                            return value(sequence[step], step)
                                - request
                                    .Switches.Where((_, index) => ((changed >> index) & 1) == 1)
                                    .Sum(link => link.Cost!.Value);
                        })
            )
            .Sum();

    private double Value(int state, int step) =>
        request
            .Sources.Zip(Zones(state)!)
            .Sum(pair =>
            {
                var (source, zone) = pair;
                var supplyKw = source.AvailableKw?[step]
                    ?? Math.Max(
                        0,
                        source.ForecastKw![step]
                            + (
                                Math.Sqrt(2)
                                * source.ErrorStdKw![step]
                                * SpecialFunctions.ErfInv(1 - (2 * request.WindReliability))
                            )
                    );
                var loads = request
                    .Buses.Where(bus => zone.Contains(bus.Name))
                    .SelectMany(bus =>
                        new[]
                        {
                            (Kw: bus.CriticalKw, Weight: bus.CriticalWeight),
                            (Kw: bus.NoncriticalKw, Weight: bus.NoncriticalWeight),
                        }
                    )
                    .ToList();

                // By duality (15), whose least value is at a price of 0 or one of the weights.
                return loads
                    .Select(load => load.Weight)
                    .Append(0)
                    .Min(price => (price * supplyKw) + loads.Sum(load => load.Kw * Math.Max(0, load.Weight - price)));
            });

    private List<HashSet<string>>? Zones(int state)
    {
        var closed = request
            .Switches.Where((_, index) => ((state >> index) & 1) == 1)
            .Select(link => new[] { link.From!, link.To! })
            .Concat(request.Lines.Select(line => new[] { line.From, line.To }))
            .ToList();
        var zones = request.Sources.Select(source => new HashSet<string> { source.Bus }).ToList();
        foreach (var (zone, _) in zones.SelectMany(_ => request.Buses, (zone, round) => (zone, round)))
        {
            zone.UnionWith([.. closed.Where(zone.Overlaps).SelectMany(ends => ends)]);
        }

        var oneSourceEach = request.Buses.All(bus => zones.Count(zone => zone.Contains(bus.Name)) == 1);
        return oneSourceEach && closed.Count == request.Buses.Count - zones.Count ? zones : null;
    }
}
