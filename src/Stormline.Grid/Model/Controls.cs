using System.Numerics;

namespace Stormline.Grid;

/// <summary>Which phases a control measures.</summary>
internal enum Sensing
{
    OnePhase,
    Average,
    Highest,
    Lowest,
}

/// <param name="Phase">The conductor, counted from 0, when only one is measured.</param>
internal readonly record struct Sensor(Sensing Sensing, int Phase = 0);

/// <summary>What a regulator aims for, on the secondary of its potential transformer.</summary>
/// <param name="CompensatorVolts">The line drop at the rated current of the current transformer.</param>
/// <param name="CompensatorMagnitudeVolts">The same for a compensator that ignores the current's angle.</param>
internal sealed record RegulatorSetting(
    double Volts,
    double BandVolts,
    Complex CompensatorVolts,
    double CompensatorMagnitudeVolts
);

/// <summary>Moves a transformer's tap. The tap's range is that of the winding. Windings count from 0.</summary>
internal sealed record Regulator : Element
{
    public required string Transformer { get; init; }

    public required int Winding { get; init; }

    public required int TapWinding { get; init; }

    public required RegulatorSetting Forward { get; init; }

    /// <summary>The setting under reverse power, for a regulator that is reversible.</summary>
    public required RegulatorSetting? Reverse { get; init; }

    /// <summary>Under reverse power it goes to its neutral tap.</summary>
    public required bool NeutralInReverse { get; init; }

    /// <summary>Under reverse power it still regulates the same side, as it should next to a generator.</summary>
    public required bool Cogeneration { get; init; }

    public required double ReverseThresholdKw { get; init; }

    public required double PtRatio { get; init; }

    public required double CtPrimaryAmps { get; init; }

    public required Sensor Sensor { get; init; }

    /// <summary>The bus that it regulates, if not its own.</summary>
    public required Terminal? RemoteBus { get; init; }

    public required double RemotePtRatio { get; init; }

    /// <summary>The highest voltage allowed at its own terminal.</summary>
    public required double? LimitVolts { get; init; }

    /// <summary>The most steps in one move. Zero holds the tap.</summary>
    public required int MostSteps { get; init; }

    public required double DelaySeconds { get; init; }
}

internal enum CapacitorTrigger
{
    Current,
    Voltage,
    Kvar,
    PowerFactor,
}

/// <summary>Switches a capacitor's steps by what it measures at one terminal of an element.</summary>
internal sealed record CapacitorControl : Element
{
    public required string Capacitor { get; init; }

    /// <summary>A line, transformer, reactor or capacitor of the same feeder.</summary>
    public required Element Monitored { get; init; }

    /// <summary>Counted from 0.</summary>
    public required int MonitoredTerminal { get; init; }

    public required CapacitorTrigger Trigger { get; init; }

    public required double On { get; init; }

    public required double Off { get; init; }

    /// <summary>By power factor, the first step waits for a flow of this share of the bank's kvar.</summary>
    public required double LeastKvarShare { get; init; }

    public required double PtRatio { get; init; }

    public required double CtRatio { get; init; }

    public required Sensor VoltageSensor { get; init; }

    public required Sensor CurrentSensor { get; init; }

    /// <summary>Outside this range the voltage decides, whatever the trigger says.</summary>
    public required (double Min, double Max)? OverrideVolts { get; init; }

    public required double OnDelaySeconds { get; init; }

    public required double OffDelaySeconds { get; init; }
}
