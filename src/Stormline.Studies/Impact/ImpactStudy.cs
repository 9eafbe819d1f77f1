using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization.Progress;
using Stormline.Studies.Impact.Records;
using Stormline.Studies.Networks;
using Stormline.Studies.Requests;
using Stormline.Studies.Running;
using Stormline.Studies.Storms;
using static System.FormattableString;

namespace Stormline.Studies.Impact;

/// <summary>Puts a feeder through storms, and tells what they do. Only each storm's figures are stored.</summary>
internal sealed class ImpactStudy(ImpactCase input) : Study<List<ImpactStudy.Batch>, Slice, ImpactStudy.Batch>
{
    public const string Kind = "impact";

    private const int LeastStormsInSlice = 25;
    private const int MostStormsInDamageFile = 200;
    private const int ShareDecimals = 4;

    public override StudyRequest Request => input.Request;

    public override IReadOnlyList<string> Warnings => input.Warnings;

    public static IStudy Load(JsonObject json, InputFiles files)
    {
        var input = ImpactCase.Read(json, files);
        return input.Record is { } record ? new ReplayStudy(input, record) : new ImpactStudy(input);
    }

    protected override Step<List<Batch>, Slice> Next(
        List<Batch>? state,
        IReadOnlyList<(Slice Work, Batch Answer)> done,
        RoundFacts facts,
        IStudyStore store,
        CancellationToken cancellation
    ) =>
        state is null
            ? new(
                [],
                "putting the feeder through the storms",
                Slice.Of(input.Storms.Count, LeastStormsInSlice, Slice.SecondsLeft(input.Request, facts), facts)
            )
            : new([.. done.Select(pair => pair.Answer)], "writing the result", []);

    protected override Batch Do(Slice work, IStudyStore store, CancellationToken cancellation)
    {
        var aftermath = new Aftermath(input.Built, input.Request.Crews);
        var batch = new Batch([], []);
        foreach (var number in work.Numbers(cancellation))
        {
            var storm = input.Draw(number);
            var (impact, curve) = aftermath.Of(storm);
            var shares = curve.OnTheClock().Select(share => Math.Round(share, ShareDecimals));
            batch.Storms.Add(new Outcome(number, impact, [.. shares]));
            foreach (var failure in storm.Failures)
            {
                batch.LineChances[failure.Line] = batch.LineChances.GetValueOrDefault(failure.Line) + storm.Probability;
            }
        }

        return batch;
    }

    protected override string Label(Slice work) => work.Label("storms");

    protected override StudyOutput? Conclude(List<Batch> state, RoundFacts facts, IStudyStore store)
    {
        var outcomes = state.SelectMany(batch => batch.Storms).OrderBy(outcome => outcome.Number).ToList();
        var reached = outcomes.Sum(outcome => outcome.Impact.Probability);
        if (reached <= 0)
        {
            return null;
        }

        var storms = outcomes.ConvertAll(one => one.Impact with { Probability = one.Impact.Probability / reached });
        var (network, isWhole) = (input.Built.Network, storms.Count == input.Storms.Count);
        var result = input.ResultOf(storms) with
        {
            CutShort = isWhole ? null : facts.Stop ?? StopReason.Time,
            Warnings = isWhole
                ? Warnings
                : [Invariant($"The figures rest on {storms.Count:N0} of {input.Storms.Count:N0} storms."), .. Warnings],
            Storms = storms,
            Timeline = [.. Timeline(outcomes)],
            Lines = [.. LineRisks(state, reached)],
            Feeder = FeederOutline.Of(input.Exposed.Feeder, network, input.Exposed.Priorities),
        };
        return new StudyOutput(result, input.Storms.IsSampled && isWhole ? [DamageTable(storms.Count)] : []);
    }

    private static IEnumerable<HourOut> Timeline(List<Outcome> outcomes) =>
        OutageCurve
            .Clock()
            .Take(outcomes.Max(outcome => outcome.Shares.Length) + 1)
            .Select(
                (hour, tick) =>
                    new HourOut(
                        hour,
                        Spread.Of(outcomes, one => one.Shares.ElementAtOrDefault(tick), one => one.Impact.Probability)
                    )
            );

    private IEnumerable<LineRisk> LineRisks(List<Batch> batches, double reached)
    {
        var network = input.Built.Network;
        var below = network.SumBelow(network.Loads.Select(load => (load.Node, load.Customers)));
        return from pair in batches.SelectMany(batch => batch.LineChances)
               group pair.Value by pair.Key into chances
               let line = network.Lines[chances.Key]
               let chance = Math.Round(chances.Sum() / reached, 6)
               let beyond = line.Branch is { } branch && branch < network.TreeBranches ? below[branch + 1] : 0
               orderby chance descending, chances.Key
               select new LineRisk(line.Name, chance, Math.Round(beyond, 1));
    }

    // Thousands of storms on a large feeder would make millions of rows.
    private OutputFile DamageTable(int count)
    {
        var storms = Enumerable.Range(0, Math.Min(count, MostStormsInDamageFile)).Select(input.Draw).ToList();
        var total = storms.Sum(storm => storm.Probability);
        return new OutputFile(
            "damage.csv",
            DamageFile.Write(
                storms.ConvertAll(storm => storm with { Probability = storm.Probability / total }),
                ExposedFeeder.LinesOf(input.Built.Network)
            )
        );
    }

    /// <param name="Shares">Out at each hour of <see cref="OutageCurve.Clock"/>, until all are back.</param>
    internal sealed record Outcome(int Number, StormImpact Impact, double[] Shares);

    /// <param name="LineChances">By line, the summed probability of these storms that bring it down.</param>
    internal sealed record Batch(List<Outcome> Storms, Dictionary<int, double> LineChances);
}
