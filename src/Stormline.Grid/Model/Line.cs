using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Grid;

/// <summary>What a line is built as. Only an overhead line stands on poles.</summary>
internal enum LineKind
{
    Overhead,
    Cable,

    /// <summary>A service drop or other line below 1 kV.</summary>
    Secondary,
    Switch,

    /// <summary>A few feet of line that stand for a connection, a device or a transformer.</summary>
    Jumper,

    /// <summary>A line above the distribution voltages, on structures of its own.</summary>
    Transmission,
}

[Flags]
internal enum LineEnds
{
    None = 0,
    From = 1,
    To = 2,
    Both = From | To,
}

internal enum DeviceKind
{
    Fuse,
    Recloser,
    Relay,
    SwitchControl,
}

/// <summary>A device that can part a line from the bus at one of its ends.</summary>
internal sealed record SwitchingDevice(DeviceKind Kind, LineEnds End) : Element;

internal sealed record Line : Element
{
    public required Terminal From { get; init; }

    public required Terminal To { get; init; }

    public required LineKind Kind { get; init; }

    /// <summary>Zero for a switch.</summary>
    public required double LengthFt { get; init; }

    /// <summary>R + jX of the whole length, with a row for each of the terminals' nodes, in their order.</summary>
    public required Matrix<Complex> ImpedanceOhms { get; init; }

    /// <summary>The charging admittance of the whole length.</summary>
    public required Matrix<Complex> ShuntSiemens { get; init; }

    /// <summary>The normal rating of each conductor.</summary>
    public required double RatingAmps { get; init; }

    /// <summary>The ends that are normally open. A disabled line is open at both.</summary>
    public LineEnds OpenEnds { get; init; }

    /// <summary>Conductors, counted from 0, that are open while others are closed.</summary>
    public IReadOnlyList<int> OpenConductors { get; init; } = [];

    public IReadOnlyList<SwitchingDevice> Devices { get; init; } = [];

    public Phases Phases => From.Phases;

    public bool IsSwitch => Kind == LineKind.Switch;

    /// <summary>Whether this is a tie: open or disabled in the normal state.</summary>
    public bool IsOpen => OpenEnds != LineEnds.None;

    /// <summary>The ends with a fuse, recloser, relay or switch control.</summary>
    public LineEnds DeviceEnds => Devices.Aggregate(LineEnds.None, (ends, device) => ends | device.End);

    /// <summary>Whether the line is, or has, an existing switch.</summary>
    public bool CanSwitch => IsSwitch || IsOpen || Devices.Count > 0;
}
