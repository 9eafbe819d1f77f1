using System.Text.RegularExpressions;
using Stormline.Inputs;

namespace Stormline.Grid;

/// <summary>
/// Reads bus positions: a bus, x and y on each line, with or without a header, parted by spaces or as CSV.
/// </summary>
internal static partial class Coordinates
{
    private static readonly string[] XNames = ["X", "LON", "LONG", "LNG", "LONGITUDE", "EASTING", "XCOORD"];
    private static readonly string[] LatitudeNames = ["LAT", "LATITUDE"];
    private static readonly string[] YNames = ["Y", .. LatitudeNames, "NORTHING", "YCOORD"];

    /// <summary>The feeder with the file's positions. Buses that the file leaves out keep theirs.</summary>
    public static Feeder WithCoordinates(this Feeder feeder, InputFile file)
    {
        var positions = Read(file);
        var buses = feeder.Buses.Select(bus =>
            positions.TryGetValue(bus.Name, out var point) ? bus with { Position = point } : bus
        );
        return feeder.Buses.Names.Any(positions.ContainsKey)
            ? feeder with
            {
                Buses = new(buses),
            }
            : throw new InputException(
                file.Place(1),
                $"The file names none of the feeder's buses, such as '{feeder.Buses[0].Name}'."
            );
    }

    /// <summary>Positions by bus name, in any letter case.</summary>
    public static IReadOnlyDictionary<string, Point> Read(InputFile file)
    {
        var errors = new InputErrors();
        var positions = Read(file, latitudeFirst: false, errors.Add);
        errors.ThrowIfAny();
        return positions.Count > 0
            ? positions
            : throw new InputException(file.Place(1), "The file holds no positions. Each line needs a bus, x and y.");
    }

    /// <param name="fault">Takes the place and the problem of each line that cannot be read.</param>
    internal static Dictionary<string, Point> Read(InputFile file, bool latitudeFirst, Action<string, string> fault)
    {
        var rows = Rows(file);
        var header = rows.FindIndex(row => Columns(row.Cells) is not null);
        var (bus, x, y) =
            header >= 0 ? Columns(rows[header].Cells)!.Value
            : latitudeFirst ? (0, 2, 1)
            : (0, 1, 2);
        var inDegrees = latitudeFirst || (header >= 0 && Keys(rows[header].Cells).Any(LatitudeNames.Contains));
        var data = rows.SkipWhile((row, i) => header < 0 ? !IsData(row.Cells, 1) : i < header && !IsData(row.Cells, 2))
            .Where(row => row.Cells.Length > 1 && Columns(row.Cells) is null)
            .ToList();
        var mark = NumberText.MarkOf(
            data.SelectMany(row => row.Cells.Where((_, column) => column == x || column == y))
        );
        var positions = new Dictionary<string, Point>(StringComparer.OrdinalIgnoreCase);
        foreach (var (line, cells) in data)
        {
            double? Number(int column)
            {
                var text = cells.ElementAtOrDefault(column) ?? "";
                var number = NumberText.Parse(text, mark, out var problem);
                if (number is null)
                {
                    fault(
                        file.Place(line),
                        text.Length == 0 ? "The line needs a bus, x and y." : $"'{Excerpt.Of(text)}' {problem}."
                    );
                }

                return number;
            }

            if (Number(x) is { } east && Number(y) is { } north)
            {
                var name = CsvText.Unguard(cells.ElementAtOrDefault(bus) ?? "").Split('.')[0];
                positions[name] = new Point(east, north, inDegrees);
            }
        }

        return positions;
    }

    private static List<(int Line, string[] Cells)> Rows(InputFile file) =>
        [
            .. file.ReadText()
                .Split(["\r\n", "\n", "\r"], StringSplitOptions.None)
                .Select((line, index) => (Line: index + 1, Cells: Cells(Comment().Split(line, 2)[0].Trim())))
                .Where(row =>
                    row.Cells.Length > 0 && (row.Cells[0] is not ['#', ..] || Columns(row.Cells) is not null)
                ),
        ];

    // Where semicolons, bars, or spaces alone part the cells, a comma is a decimal mark.
    private static string[] Cells(string line)
    {
        var spaced = SpacedNumbers().Match(line);
        var cells =
            line.AsSpan().ContainsAny(';', '|') ? line.Split(';', '|')
            : spaced.Success ? [.. spaced.Groups.Values.Skip(1).Select(group => group.Value)]
            : [.. (line.Count(',') >= 2 ? CsvCell() : Word()).Matches(line).Select(match => match.Value)];
        cells = Array.ConvertAll(cells, cell => cell.Trim().Trim('"').Trim());
        return cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
    }

    // Titles come before the first line of data. One number is enough for that, so that a damaged line is no title.
    private static bool IsData(string[] cells, int numbers) =>
        cells.Length >= 3 && cells[1..3].Count(NumberText.IsNumber) >= numbers;

    private static (int Bus, int X, int Y)? Columns(string[] header)
    {
        if (header.Any(cell => cell is [>= '0' and <= '9', ..]))
        {
            return null;
        }

        var keys = Keys(header);
        var (x, y) = (Array.FindIndex(keys, XNames.Contains), Array.FindIndex(keys, YNames.Contains));
        var others = Enumerable
            .Range(0, keys.Length)
            .Except([x, y])
            .OrderBy(column => keys[column] is not ("BUS" or "BUSNAME" or "NAME" or "NODE"));
        return x >= 0 && y >= 0 && keys.Length > 2 ? (others.First(), x, y) : null;
    }

    private static string[] Keys(string[] header) =>
        Array.ConvertAll(header is ["#", _, _, _, ..] ? header[1..] : header, cell => Header.Key(cell.Split('(')[0]));

    // The mark that ends a spreadsheet's error, such as #DIV/0!, starts no comment.
    [GeneratedRegex("(?<!#[A-Z/0]{3,5})!|//")]
    private static partial Regex Comment();

    [GeneratedRegex(
        """
            "[^"]*"|[^\s,"]+
            """
    )]
    private static partial Regex Word();

    [GeneratedRegex("""(?<=^|,)(\s*"[^"]*"|[^,]*)""")]
    private static partial Regex CsvCell();

    [GeneratedRegex(@"^([^\s,]+)\s+(-?[0-9][0-9.,]*(?<!,))\s+(-?[0-9][0-9.,]*(?<!,))$")]
    private static partial Regex SpacedNumbers();
}
