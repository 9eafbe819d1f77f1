using Stormline.Reports.Pages;

namespace Stormline.Reports.Charts;

/// <summary>What an axis measures.</summary>
/// <param name="Title">With its unit.</param>
/// <param name="Format">Writes a tick's label. <see cref="Words.Short"/> when left out.</param>
internal sealed record Scale(string Title, Func<double, string>? Format = null)
{
    public static Scale StormHours { get; } = new("Hours from the start of the storm");

    public double? Minimum { get; init; }

    public double? Maximum { get; init; }

    /// <summary>The distance between ticks. Left out, the chart chooses a round one.</summary>
    public double? Step { get; init; }

    /// <summary>For counts, such as steps, which have no ticks between them.</summary>
    public bool WholeNumbers { get; init; }

    public bool Logarithmic { get; init; }

    /// <summary>From none to all, with room for a line that runs along either end.</summary>
    public static Scale Share(string title) => new(title, Words.Percent) { Minimum = -0.02, Maximum = 1.03 };

    /// <summary>A place for each name, at 0, 1, 2 and so on.</summary>
    public static Scale Named(string title, IReadOnlyList<string> names) =>
        new(title, place => Plot.Printable(names.ElementAtOrDefault((int)Math.Round(place)) ?? ""))
        {
            Minimum = -0.6,
            Maximum = Math.Max(1, names.Count) - 0.4,
            Step = 1,
        };
}
