using System.Numerics;

namespace Stormline.Grid;

internal sealed record Winding(Connection Connection, double Kva)
{
    /// <summary>Per unit of the first winding's kVA.</summary>
    public required double ResistancePu { get; init; }

    public required double Tap { get; init; }

    public required double MinTap { get; init; }

    public required double MaxTap { get; init; }

    /// <summary>The number of steps from the lowest tap to the highest.</summary>
    public required int TapSteps { get; init; }

    /// <summary>From the neutral to ground, where the neutral is not on node 0.</summary>
    public Complex? GroundingOhms { get; init; }

    public string Bus => Connection.Terminal.Bus;

    public double TapStep => (MaxTap - MinTap) / TapSteps;

    /// <summary>The steps from the middle of its range to this tap.</summary>
    public int StepsTo(double tap) => TapStep > 0 ? (int)Math.Round((tap - (MinTap + MaxTap) / 2) / TapStep) : 0;

    /// <summary>The winding with its tap this many steps from the middle of its range.</summary>
    public Winding AtStep(int steps) => this with { Tap = (MinTap + MaxTap) / 2 + steps * TapStep };
}

internal sealed record Transformer : Element
{
    /// <summary>Two or more. Both halves of a centre-tapped secondary are on the same bus.</summary>
    public required IReadOnlyList<Winding> Windings { get; init; }

    /// <summary>Between windings 1-2, 1-3, ..., 2-3, ..., per unit of the first winding's kVA.</summary>
    public required IReadOnlyList<double> ReactancesPu { get; init; }

    /// <summary>Core loss and magnetising current.</summary>
    public required Complex MagnetisingPu { get; init; }

    /// <summary>A small reactor ties each winding to ground, so that a delta cannot float.</summary>
    public required double AntiFloatPu { get; init; }

    /// <summary>In a delta-wye bank, whether the low side leads the high side by 30° instead of lagging it.</summary>
    public required bool LowSideLeads { get; init; }

    /// <summary>What it may carry in normal use.</summary>
    public required double RatingKva { get; init; }

    public int PhaseCount => Windings[0].Connection.PhaseCount;

    public double Kva => Windings[0].Kva;

    public Transformer WithWinding(int number, Func<Winding, Winding> change) =>
        this with
        {
            Windings = [.. Windings.Select((winding, i) => i == number ? change(winding) : winding)],
        };

    /// <summary>The short-circuit impedance between two windings, counted from 0.</summary>
    public Complex ImpedancePu(int one, int other)
    {
        var (low, high) = (Math.Min(one, other), Math.Max(one, other));
        var pair = low * (2 * Windings.Count - low - 1) / 2 + high - low - 1;
        return new Complex(Windings[one].ResistancePu + Windings[other].ResistancePu, ReactancesPu[pair]);
    }
}
