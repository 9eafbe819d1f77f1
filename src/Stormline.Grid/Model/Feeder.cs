namespace Stormline.Grid;

/// <summary>
/// A distribution feeder in its normal state. Names are spelt as the file first spells them. Disabled lines are kept,
/// as ties; other disabled elements are left out.
/// </summary>
internal sealed record Feeder
{
    public required string Name { get; init; }

    /// <summary>The substation first, then any further voltage sources.</summary>
    public required IReadOnlyList<Source> Sources { get; init; }

    public required Named<Bus> Buses { get; init; }

    public required Named<Line> Lines { get; init; }

    public required Named<Transformer> Transformers { get; init; }

    public required Named<Regulator> Regulators { get; init; }

    public required Named<Reactor> Reactors { get; init; }

    public required Named<Capacitor> Capacitors { get; init; }

    public required Named<CapacitorControl> CapacitorControls { get; init; }

    public required Named<Load> Loads { get; init; }

    public required Named<Generator> Generators { get; init; }

    public required Named<PvSystem> PvSystems { get; init; }

    public required Named<Battery> Batteries { get; init; }

    /// <summary>False when the file holds its taps and capacitors where it set them.</summary>
    public required bool ControlsAct { get; init; }

    /// <summary>What was skipped or assumed. Each starts with its file and line.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The elements that have an energy meter, as in <c>Line.L1</c>.</summary>
    public IReadOnlyList<string> Metered { get; init; } = [];

    public Source Source => Sources[0];

    public double TotalKw => Loads.Sum(load => load.Kw);

    public double TotalKvar => Loads.Sum(load => load.Kvar);

    public IEnumerable<Resource> Resources => Generators.Concat<Resource>(PvSystems).Concat(Batteries);

    /// <summary>The line, transformer, reactor or capacitor as it now stands here, if it still does.</summary>
    public Element? Present(Element element) =>
        element switch
        {
            Line => Lines.Find(element.Name),
            Transformer => Transformers.Find(element.Name),
            Reactor => Reactors.Find(element.Name),
            _ => Capacitors.Find(element.Name),
        };

    /// <summary>The feeder with a warning, all of one kind, about each of these elements.</summary>
    public Feeder WithWarnings<T>(IEnumerable<T> elements, Func<T, string> message)
        where T : Element
    {
        var added = new OpenDss.Warnings();
        foreach (var element in elements)
        {
            added.Add(element.Place, message(element));
        }

        return this with
        {
            Warnings = [.. Warnings, .. added.ToList()],
        };
    }
}
