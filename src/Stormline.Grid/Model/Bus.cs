namespace Stormline.Grid;

/// <summary>A position in the units of the coordinates file. For geographic ones, X is the longitude.</summary>
/// <param name="SaidToBeDegrees">Its file called these longitude and latitude.</param>
internal readonly record struct Point(double X, double Y, bool SaidToBeDegrees = false);

internal sealed record Bus : Element
{
    /// <summary>Line to line, also on a one-phase bus: √3 times the nominal voltage to ground.</summary>
    public required double BaseKv { get; init; }

    public required Phases Phases { get; init; }

    /// <summary>False behind a delta winding, where only the voltages between phases mean anything.</summary>
    public bool IsGrounded { get; init; } = true;

    public Point? Position { get; init; }

    public bool IsLowVoltage => BaseKv < 1;

    /// <summary>Distribution ends at 35 kV, and subtransmission starts at 44.</summary>
    public bool IsTransmission => BaseKv > 40;

    public double BaseVoltsToGround => BaseKv * 1000 / Math.Sqrt(3);

    /// <summary>The numbers, from 1 to 3, of the phases that it has.</summary>
    public IEnumerable<int> PhaseNodes => Enumerable.Range(1, 3).Where(node => Phases.HasFlag(Terminal.PhaseOf(node)));
}
