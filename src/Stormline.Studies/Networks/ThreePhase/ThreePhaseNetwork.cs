using System.Numerics;
using Stormline.Grid;

namespace Stormline.Studies.Networks.ThreePhase;

/// <summary>
/// What unbalanced LinDistFlow adds to a <see cref="RadialNetwork"/>. The model is lossless and works in squared
/// per-unit voltages. Loads and capacitors take their rated power at any voltage.
/// </summary>
/// <param name="Branches">In the order of the radial network's.</param>
/// <param name="LoadKva">By load and phase, at its nominal level.</param>
internal sealed record ThreePhaseNetwork(
    RadialNetwork Radial,
    IReadOnlyList<PhaseBranch> Branches,
    IReadOnlyList<Complex[]> LoadKva,
    IReadOnlyList<CapacitorBank> Capacitors,
    IReadOnlyList<TapUnit> TapUnits
)
{
    /// <summary>For each branch, the places of its units in <see cref="TapUnits"/>.</summary>
    public ILookup<int, int> TapUnitsOn { get; } =
        TapUnits.Index().ToLookup(unit => unit.Item.Branch, unit => unit.Index);

    public FlowTables Tables => field ??= new FlowTables(this);

    public static ThreePhaseNetwork Of(Feeder feeder, RadialNetwork radial) =>
        new ThreePhaseBuilder(feeder, radial).Build();

    public int[] PhasesAt(int node) => Radial.Nodes[node].Phases.Indexes();

    public int[] PhasesOn(int branch) => Radial.Branches[branch].Phases.Indexes();
}

/// <param name="DropPerKva">
/// The fall of the row's squared voltage for each kW (real part) and each kvar (imaginary part) on the column's phase.
/// </param>
/// <param name="FixedRise">Of the squared voltage, from a transformer's ratio with its regulators in neutral.</param>
internal sealed record PhaseBranch(Complex[][] DropPerKva, double FixedRise);

/// <param name="Kva">By phase, what it draws with every step on.</param>
internal sealed record CapacitorBank(string Name, int Node, Complex[] Kva);

/// <summary>Regulators that move as one. Positions count from the neutral tap.</summary>
/// <param name="RisePerStep">Of the squared voltage, in the branch's direction.</param>
/// <param name="Start">The position in the feeder file.</param>
internal sealed record TapUnit(
    IReadOnlyList<string> Regulators,
    int Branch,
    Phases Phases,
    double RisePerStep,
    int MostSteps,
    int Start
);
