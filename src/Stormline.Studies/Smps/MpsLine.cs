using System.Globalization;
using Stormline.Inputs;

namespace Stormline.Studies.Smps;

/// <summary>A line of an MPS-like file, split at white space.</summary>
/// <param name="IsHeader">A line that starts in the first column opens a section.</param>
internal sealed record MpsLine(string Place, bool IsHeader, string[] Fields)
{
    // MPS writes "no limit" as a huge number.
    private const double Endless = 1e20;

    public string Keyword => Fields[0].ToUpperInvariant();

    /// <summary>The file's sections up to ENDATA, each with its lines.</summary>
    public static List<(MpsLine Header, List<MpsLine> Lines)> Sections(InputFile file)
    {
        var sections = new List<(MpsLine Header, List<MpsLine> Lines)>();
        var texts = file.ReadText().ReplaceLineEndings("\n").Split('\n');
        foreach (
            var (index, text) in texts
                .Index()
                .Where(line => !string.IsNullOrWhiteSpace(line.Item) && !line.Item.TrimStart().StartsWith('*'))
        )
        {
            var line = new MpsLine(
                file.Place(index + 1),
                !char.IsWhiteSpace(text[0]),
                text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            );
            if (line is { Keyword: "ENDATA", Fields.Length: 1 })
            {
                return sections;
            }

            if (line.IsHeader)
            {
                sections.Add((line, []));
            }
            else
            {
                (
                    sections.Count > 0 ? sections[^1].Lines : throw line.Fault("Data comes before the first section.")
                ).Add(line);
            }
        }

        throw new InputException(file.Place(texts.Length), "The file ends without ENDATA, so it may be cut short.");
    }

    public string Text(int field) =>
        field < Fields.Length ? Fields[field] : throw Fault($"Expected at least {field + 1} fields.");

    public double Number(int field) =>
        Limit(field) is var number && double.IsFinite(number)
            ? number
            : throw Fault($"'{Excerpt.Of(Text(field))}' is too large here.");

    /// <summary>A number that may be infinite.</summary>
    public double Limit(int field)
    {
        var text = Text(field).ToUpperInvariant();
        if (text.TrimStart('+', '-') is "INF" or "INFINITY")
        {
            return text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        }

        // Fortran programs write 1.5D+3.
        return
            double.TryParse(text.Replace('D', 'E'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && !double.IsNaN(number)
            ? Math.Abs(number) < Endless
                ? number
                : number * double.PositiveInfinity
            : throw Fault($"'{Excerpt.Of(Text(field))}' is not a number.");
    }

    /// <summary>Where each name stands in a line of names and values that starts at this field.</summary>
    public IEnumerable<int> PairsFrom(int field) =>
        Fields.Length > field && (Fields.Length - field) % 2 == 0
            ? Enumerable.Range(0, (Fields.Length - field) / 2).Select(pair => field + (2 * pair))
            : throw Fault("Expected a row's name and a value. Names cannot hold spaces.");

    public InputException Fault(string message) => new(Place, message);

    public InputException Unsupported(string what) => Fault($"{what} is not supported.");
}
