using Stormline.Uncertainty;
using Stormline.Uncertainty.Hurricanes;
using Stormline.Uncertainty.Poles;

namespace Stormline.Studies.Storms;

/// <summary>Puts every overhead line of a feeder through a storm's wind.</summary>
internal sealed class FeederDamage
{
    // Rounded, so that damage.csv is short and holds exactly what was planned on.
    private const int RepairDecimals = 3;

    private readonly DamageModel model;
    private readonly List<Exposure> exposures;

    private FeederDamage(DamageModel model, List<Exposure> exposures, WindCells cells) =>
        (this.model, this.exposures, Cells) = (model, exposures, cells);

    /// <summary>Where the lines need the wind.</summary>
    public WindCells Cells { get; }

    /// <summary>Tries each line on every pole type.</summary>
    /// <param name="whenNew">The fragility of each of <see cref="PoleType.All"/>.</param>
    /// <param name="existingTypes">By line.</param>
    public static FeederDamage Of(
        IReadOnlyList<ExposedLine> lines,
        IReadOnlyList<int> existingTypes,
        IReadOnlyList<IFragility> whenNew,
        PoleOptions poles,
        RepairOptions repair
    )
    {
        int[] allTypes = [.. Enumerable.Range(0, PoleType.All.Count)];
        return new FeederDamage(
            new DamageModel(poles.TreeFalls, poles.WiresAndTrees, repair),
            [
                .. from line in lines.Index()
                where line.Item.IsOverhead
                let overhead = Overhead(line.Item, existingTypes[line.Index])
                select new Exposure(line.Index, line.Item.Name, allTypes, overhead),
            ],
            new WindCells([.. lines.Select(line => line.IsOverhead ? line.Offset : default)])
        );

        // Guys leave the old pole standing. Only a change of class brings a new one.
        OverheadLine Overhead(ExposedLine line, int existing) =>
            new(
                line.Poles,
                line.SpanFt,
                line.OverheadFt,
                line.Trees ?? poles.Trees,
                [
                    .. whenNew.Select(
                        (pole, type) =>
                            PoleType.All[type].Class == PoleType.All[existing].Class
                                ? AgedPole.Of(pole, line.AgeYears ?? poles.AgeYears)
                                : pole
                    ),
                ]
            );
    }

    /// <summary>The same damage, on only one pole type for each line.</summary>
    public FeederDamage On(IReadOnlyList<int> poleTypes) =>
        new(model, exposures.ConvertAll(exposure => exposure.On(poleTypes[exposure.Line])), Cells);

    /// <param name="windAt">By line.</param>
    public List<LineFailure> Draw(Func<int, WindHistory> windAt, RandomStreams streams) =>
        Draw(windAt, streams, model.DrawSeverity(streams.For("severity")));

    /// <param name="severity">Multiplies the gusts that trees feel.</param>
    public List<LineFailure> Draw(Func<int, WindHistory> windAt, RandomStreams streams, double severity)
    {
        var seed = streams.For("lines").NextInt64();
        var failures = new List<LineFailure>();
        foreach (var (line, name, types, overhead) in exposures)
        {
            // A line's stream goes by its name, so that a change to one line leaves the others' damage as it was.
            var damage = windAt(line) is { Hours: > 0 } wind
                ? model.Draw(overhead, wind, severity, QuickRandom.For(seed, name))
                : [];
            foreach (var down in damage)
            {
                var repairH = Math.Round(down.RepairHours, RepairDecimals);
                failures.Add(
                    new LineFailure(line, types[down.PoleType], down.FailedHour, repairH, down.PolesDown)
                    {
                        SpansDown = down.SpansDown,
                    }
                );
            }
        }

        return failures;
    }

    /// <param name="Types">The place in <see cref="PoleType.All"/> of each type that it is tried on.</param>
    private sealed record Exposure(int Line, string Name, int[] Types, OverheadLine Overhead)
    {
        public Exposure On(int type) =>
            new(Line, Name, [type], Overhead with { PoleTypes = [Overhead.PoleTypes[Array.IndexOf(Types, type)]] });
    }
}
