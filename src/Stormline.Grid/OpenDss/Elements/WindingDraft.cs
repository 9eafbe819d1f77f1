using System.Numerics;

namespace Stormline.Grid.OpenDss;

/// <summary>A winding while its properties are read, with the defaults of OpenDSS.</summary>
internal sealed class WindingDraft
{
    private bool isDelta;
    private double kv = 12.47;
    private Complex grounding = -1;

    public Property? Bus { get; private set; }

    public double Kva { get; set; } = 1000;

    public double ResistancePercent { get; set; } = 0.2;

    public double Tap { get; set; } = 1;

    public double MinTap { get; private set; } = 0.9;

    public double MaxTap { get; private set; } = 1.1;

    public int TapSteps { get; private set; } = 32;

    public void Apply(string name, Property value)
    {
        switch (name)
        {
            case "bus":
                Bus = value;
                break;
            case "conn":
                isDelta = value.IsDelta();
                break;
            case "kv":
                kv = value.Positive();
                break;
            case "kva":
                Kva = value.Positive();
                break;
            case "%r":
                ResistancePercent = value.Number();
                break;
            case "tap":
                Tap = value.Positive();
                break;
            case "mintap":
                MinTap = value.NotNegative();
                break;
            case "maxtap":
                MaxTap = value.NotNegative();
                break;
            case "numtaps":
                TapSteps = Math.Max(value.Integer(0, 100_000), 1);
                break;
            case "rneut":
                grounding = new Complex(value.Number(), grounding.Imaginary);
                break;
            case "xneut":
                grounding = new Complex(grounding.Real, value.Number());
                break;
        }
    }

    // A negative neutral resistance means that the neutral is open.
    public Winding Build(Terminal terminal) =>
        new(new Connection(terminal, isDelta, kv), Kva)
        {
            ResistancePu = ResistancePercent / 100,
            Tap = Tap,
            MinTap = Math.Min(MinTap, MaxTap),
            MaxTap = Math.Max(MinTap, MaxTap),
            TapSteps = TapSteps,
            GroundingOhms = grounding.Real >= 0 && !isDelta && terminal.Nodes[^1] != 0 ? grounding : null,
        };
}
