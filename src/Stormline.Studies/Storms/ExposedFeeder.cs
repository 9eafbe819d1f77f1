using System.Text.Json.Nodes;
using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;
using Stormline.Studies.Storms.Assets;

namespace Stormline.Studies.Storms;

/// <summary>A request's feeder as a tree with poles, ready for storms.</summary>
internal sealed record ExposedFeeder(Feeder Feeder, RadialNetwork Network)
{
    private const int HoursInYear = 8760;

    /// <summary>By load.</summary>
    public required IReadOnlyList<double> Priorities { get; init; }

    /// <param name="sampled">False with a damage file, whose poles are counted line by line.</param>
    /// <returns>Null after adding errors.</returns>
    public static ExposedFeeder? Read(
        ExposureRequest request,
        InputFiles files,
        InputErrors errors,
        List<string> warnings,
        bool sampled = true
    )
    {
        if (FeederFile.Read(request.Feeder, request.Coordinates, files, errors) is not { } feeder)
        {
            return null;
        }

        var names = new NameIndex("line", [.. feeder.Lines.Names]);
        var cables = request
            .Underground.Select((name, index) => names.Find(name, $"$.underground[{index}]", errors))
            .OfType<int>()
            .ToHashSet();
        var assets = AssetTable.Read(request.Assets, feeder, cables, files, errors, warnings);
        var customers = CustomerTable.Read(request.Loads, feeder, files, errors, warnings);
        var (built, spanFt) = (customers.AddTo(assets.AsBuilt(feeder)), request.Poles.SpanFt);
        if (errors.Try(() => NetworkBuilder.Build(built, cables, spanFt, warnings)) is not { } network)
        {
            return null;
        }

        if (sampled && CustomerTable.EstimateWarning(built) is { } estimate)
        {
            warnings.Add(estimate);
        }

        network = FeederLayout.Placed(built, network.With(assets.AddTo(network.Lines), network.Loads));
        return new ExposedFeeder(built, sampled ? PoleRuns.Spaced(network, spanFt) : network)
        {
            Priorities = LoadPriorities.Read(
                request.Loads.Priorities,
                [.. feeder.Loads.Names],
                files,
                errors,
                customers.Priorities
            ),
        };
    }

    public static List<ExposedLine> LinesOf(RadialNetwork network) =>
        [
            .. network.Lines.Select(line => new ExposedLine(line.Name, line.Poles, line.SpanFt)
            {
                Offset = line.Offset,
                OverheadFt = line.IsOverhead ? line.LengthFt : 0,
                ExistingType = line.Asset.PoleType,
                AgeYears = line.Asset.AgeYears,
                Trees = line.Asset.Trees,
            }),
        ];

    /// <summary>Sampled storms follow the feeder's own load shapes, summed, unless the request has a shape.</summary>
    public LoadOptions WithOwnShape(LoadOptions loads, ScenarioOptions scenarios)
    {
        var shapes = Feeder
            .Loads.Where(load => load.Kw > 0)
            .GroupBy(load => load.Shape, load => load.Kw)
            .Select(same => (Shape: same.Key, Kw: same.Sum()))
            .ToList();
        if (loads.Shape is not null || scenarios.File is not null || shapes.TrueForAll(same => same.Shape is null))
        {
            return loads;
        }

        var longest = shapes.Max(same => (same.Shape?.IntervalHours * same.Shape?.Multipliers.Count) ?? 0);
        var totalKw = shapes.Sum(same => same.Kw);
        var levels = Enumerable
            .Range(0, (int)Math.Clamp(longest, 1, HoursInYear))
            .Select(hour => shapes.Sum(same => same.Kw * (same.Shape?.MeanInHour(hour) ?? 1)) / totalKw);
        return loads with
        {
            Shape = new JsonArray([.. levels.Select(level => (JsonNode)Math.Round(Math.Max(level, 0), 3))]),
        };
    }
}
