using Stormline.Studies.Networks;

namespace Stormline.Reports.Maps;

/// <summary>Equipment at a bus, or on a line that leaves it.</summary>
/// <param name="Title">Shown when the pointer rests on it.</param>
internal sealed record MapMark(string Bus, string Title)
{
    /// <summary>Written beside it, where there is room.</summary>
    public string? Label { get; init; }

    /// <summary>The far end of the line that it is on.</summary>
    public string? Toward { get; init; }

    /// <summary>How far along that line it is.</summary>
    public double Along { get; init; } = 0.5;

    public static MapMark Midway(BranchOutline line) => new(line.From, line.Name) { Toward = line.To };

    public static MapMark NearEnd(BranchOutline line, string bus, string title) =>
        new(bus, title)
        {
            Toward = line.From.Equals(bus, StringComparison.OrdinalIgnoreCase) ? line.To : line.From,
            Along = 0.28,
        };
}
