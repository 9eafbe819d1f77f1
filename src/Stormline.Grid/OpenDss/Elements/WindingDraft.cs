using System.Numerics;

namespace Stormline.Grid.OpenDss;

/// <summary>A winding while its properties are read, with the defaults of OpenDSS.</summary>
internal sealed record WindingDraft
{
    public bool IsDelta { get; init; }

    public double Kv { get; init; } = 12.47;

    public double Kva { get; init; } = 1000;

    public double ResistancePercent { get; init; } = 0.2;

    public double Tap { get; init; } = 1;

    private double MinTap { get; init; } = 0.9;

    private double MaxTap { get; init; } = 1.1;

    private int TapSteps { get; init; } = 32;

    private Complex GroundingOhms { get; init; } = -1;

    /// <summary>The winding with this value, or null if the property is not one of a winding's.</summary>
    public WindingDraft? With(string name, Property value) =>
        name switch
        {
            "conn" => this with { IsDelta = value.IsDelta() },
            "kv" => this with { Kv = value.Positive() },
            "kva" => this with { Kva = value.Positive() },
            "%r" => this with { ResistancePercent = value.Number() },
            "tap" => this with { Tap = value.Positive() },
            "mintap" => this with { MinTap = value.NotNegative() },
            "maxtap" => this with { MaxTap = value.NotNegative() },
            "numtaps" => this with { TapSteps = Math.Max(value.Integer(0, 100_000), 1) },
            "rneut" => this with { GroundingOhms = new Complex(value.Number(), GroundingOhms.Imaginary) },
            "xneut" => this with { GroundingOhms = new Complex(GroundingOhms.Real, value.Number()) },
            _ => null,
        };

    /// <summary>The winding with its tap this many steps from the middle of its range, or else at the end.</summary>
    public WindingDraft AtStep(Property number)
    {
        var steps = number.Integer(-TapSteps, TapSteps);
        if (2 * Math.Abs(steps) > TapSteps)
        {
            number.Statement.Warn($"tapnum={number.Text} is beyond the winding's last tap, so that tap is used.");
        }

        var share = Math.Clamp((double)steps / TapSteps, -0.5, 0.5);
        return this with { Tap = (MaxTap + MinTap) / 2 + share * (MaxTap - MinTap) };
    }

    // A negative neutral resistance means that the neutral is open.
    public Winding Build(Terminal terminal) =>
        new(new Connection(terminal, IsDelta, Kv), Kva)
        {
            ResistancePu = ResistancePercent / 100,
            Tap = Tap,
            MinTap = Math.Min(MinTap, MaxTap),
            MaxTap = Math.Max(MinTap, MaxTap),
            TapSteps = TapSteps,
            GroundingOhms = GroundingOhms.Real >= 0 && !IsDelta && terminal.Nodes[^1] != 0 ? GroundingOhms : null,
        };
}
