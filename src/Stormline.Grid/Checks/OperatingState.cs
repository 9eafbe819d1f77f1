namespace Stormline.Grid;

/// <summary>Power put into a bus, shared evenly among those of these phases that are live there.</summary>
internal sealed record Injection(string Bus, double Kw, double Kvar, Phases Phases = Phases.All);

/// <summary>
/// The bus that holds an island's voltage, on all of its phases, and gives whatever power is lacking.
/// </summary>
internal sealed record GridFormer(string Bus, double Pu = 1);

/// <summary>
/// A feeder at one moment of a plan, as it differs from its normal state. Names match in any letter case.
/// </summary>
internal sealed record OperatingState
{
    /// <summary>Everything on these buses is out. That includes the substation, if its bus is among them.</summary>
    public IReadOnlyCollection<string> DeadBuses { get; init; } = [];

    /// <summary>Lines that are damaged, or open at either end.</summary>
    public IReadOnlyCollection<string> OpenLines { get; init; } = [];

    public IReadOnlyCollection<string> ClosedTies { get; init; } = [];

    /// <summary>Each load's level times its share served. A load that is left out has 1.</summary>
    public IReadOnlyDictionary<string, double> LoadMultipliers { get; init; } = new Dictionary<string, double>();

    public IReadOnlyList<Injection> Injections { get; init; } = [];

    /// <summary>One for each island without the substation.</summary>
    public IReadOnlyList<GridFormer> GridFormers { get; init; } = [];

    /// <summary>Regulators that are held, each with its steps from the neutral tap. The others regulate.</summary>
    public IReadOnlyDictionary<string, int> HeldTaps { get; init; } = new Dictionary<string, int>();

    /// <summary>Capacitors that are held with every step on, or every step off.</summary>
    public IReadOnlyDictionary<string, bool> HeldCapacitors { get; init; } = new Dictionary<string, bool>();
}
