using Stormline.Grid;
using Stormline.Studies.Preparedness.Request;

namespace Stormline.Studies.Preparedness;

/// <summary>The mobile units of one type.</summary>
/// <param name="Type">Its place among the types, generators first.</param>
/// <param name="Cost">To stage one.</param>
internal sealed record Fleet(int Type, int Count, double Cost);

/// <summary>A source at a node. A mobile one is there only if the plan stages it.</summary>
internal abstract record Unit(string Name, int Node, double Kw, double Kvar)
{
    /// <summary>Null for a unit that is fixed.</summary>
    public Fleet? Fleet { get; init; }

    public Phases Phases { get; init; } = Phases.All;

    public bool FormsGrid { get; init; } = true;

    /// <summary>Whether it can serve its own bus while that is dead.</summary>
    public bool ServesOwnBus => this is not SolarUnit { Type: SolarType.GridFollowing };

    /// <summary>The most that it can take.</summary>
    public double ChargeKw => this is BatteryUnit ? Kw : 0;
}

/// <param name="FuelLitres">On site before any delivery.</param>
internal sealed record GeneratorUnit(
    string Name,
    int Node,
    double Kw,
    double Kvar,
    double FuelLitres,
    double TankLitres
) : Unit(Name, Node, Kw, Kvar)
{
    public double RoomLitres => TankLitres - FuelLitres;
}

internal sealed record BatteryUnit(string Name, int Node, Equipment.Battery Battery)
    : Unit(Name, Node, Battery.Kw, Battery.Kvar);

internal sealed record SolarUnit : Unit
{
    public SolarUnit(string name, int node, double kw, double kvar, SolarType type)
        : base(name, node, kw, kvar) => (Type, FormsGrid) = (type, type == SolarType.GridForming);

    public SolarType Type { get; }
}
