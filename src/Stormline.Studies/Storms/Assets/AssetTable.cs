using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Storms.Assets;

/// <summary>The table that says how each line is built, and what work on it costs.</summary>
internal sealed class AssetTable
{
    private const int MostPoles = 10_000;
    private const double MostDollars = 1e10;

    private static readonly string[] Columns =
    [
        "construction",
        "poles",
        "pole_type",
        "age_years",
        "trees",
        "hardening_cost",
        "switch_cost",
    ];

    private readonly LineAsset[] assets;

    private AssetTable(LineAsset[] assets) => this.assets = assets;

    /// <param name="path">The request's <c>assets</c>.</param>
    /// <param name="cables">The lines that the request lists as underground.</param>
    public static AssetTable Read(
        string? path,
        Feeder feeder,
        IReadOnlySet<int> cables,
        InputFiles files,
        InputErrors errors,
        List<string> warnings
    )
    {
        var rows = new NamedRows("line", [.. feeder.Lines.Names], Columns);
        var given = rows.Read(path, "$.assets", files, errors, warnings, (row, line) =>
        {
            var asset = ReadRow(row, errors);
            if (line is { } index && Conflict(asset, feeder.Lines[index], cables.Contains(index)) is { } conflict)
            {
                errors.Add(row.Place, conflict);
            }

            return asset;
        });
        var table = new AssetTable([.. given.Select(asset => asset ?? LineAsset.Unknown)]);
        NameList.Warn(
            warnings,
            "No storm damages these secondary or transmission lines, unless the assets table gives their poles",
            from line in feeder.Lines.Zip(table.assets)
            where line.Second.IsOverhead == true
            where KindOf(line.First, line.Second) is LineKind.Secondary or LineKind.Transmission
            select line.First.Name
        );
        return table;
    }

    /// <summary>The feeder with each line overhead or underground as the table has it.</summary>
    public Feeder AsBuilt(Feeder feeder) =>
        feeder with
        {
            Lines = new(feeder.Lines.Zip(assets, (line, asset) => line with { Kind = KindOf(line, asset) })),
        };

    public IReadOnlyList<NetworkLine> AddTo(IEnumerable<NetworkLine> lines) =>
        [.. lines.Zip(assets, (line, asset) => line with { Asset = asset, Poles = asset.Poles ?? line.Poles })];

    private static LineAsset ReadRow(RowCells row, InputErrors errors) =>
        new()
        {
            IsOverhead = row.Choice("construction", "overhead", "underground", "OH", "UG") is { } construction
                ? construction is "overhead" or "OH"
                : null,
            Poles = row.Count("poles", MostPoles),
            PoleType = row.Text("pole_type") is { } type ? PoleType.IndexOf(type, row.Place, errors) : null,
            AgeYears = row.Amount("age_years", PoleOptions.MostAgeYears),
            Trees = row.Amount("trees", 1),
            HardeningCost = row.Amount("hardening_cost", MostDollars),
            SwitchCost = row.Amount("switch_cost", MostDollars),
        };

    private static string? Conflict(LineAsset asset, Line line, bool isListedCable) =>
        asset switch
        {
            { IsOverhead: false, Poles: > 0 } => "An underground line has no poles. Correct construction or poles.",
            { IsOverhead: true } or { Poles: > 0 } when isListedCable =>
                $"The line '{line.Name}' is overhead here, and the request lists it in underground.",
            { Poles: > 0 } when line.LengthFt == 0 =>
                $"The line '{line.Name}' is a switch or has no length, so it has no poles. Give them to the next line.",
            _ => null,
        };

    // A GIS calls its switches and service drops overhead too, so only poles put those in the wind.
    private static LineKind KindOf(Line line, LineAsset asset) =>
        (line.Kind, asset) switch
        {
            (LineKind.Overhead, { IsOverhead: false }) => LineKind.Cable,
            (LineKind.Cable, { IsOverhead: true }) => LineKind.Overhead,
            (not LineKind.Switch, { Poles: > 0 }) => LineKind.Overhead,
            _ => line.Kind,
        };
}
