using System.ComponentModel.DataAnnotations;

namespace Stormline.Uncertainty.Poles;

/// <summary>A pole that breaks when the wind's moment at the ground line passes its strength.</summary>
internal sealed record WoodPole(PoleSize Size, PoleConstruction Construction) : IFragility
{
    private const double PsfPerMphSquared = 0.00256;
    private const double FtLbPerPsiCubicInch = 0.000264;
    private const double InchesPerFoot = 12;

    // The normal distribution of fibre strength reaches below zero, which no standing pole does.
    private const double LeastStrengthShare = 0.05;

    // Area facing the wind times its height, in ft³: the tapered pole, and the wires for each foot of span.
    private readonly double poleLever =
        Construction.HeightFt
        * Construction.HeightFt
        * ((2 * Size.TopCircumferenceIn) + Size.GroundCircumferenceIn)
        / (6 * Math.PI * InchesPerFoot);

    private readonly double wireLever = Construction.Wires.Sum(wire =>
        wire.Count * wire.DiameterIn / InchesPerFoot * wire.HeightFt
    );

    public double StrengthFtLb(double rank)
    {
        var fibrePsi = Math.Max(
            LeastStrengthShare * Construction.FibreStrengthPsi,
            Construction.FibreStrengthPsi + (rank * Construction.FibreSpreadPsi)
        );
        var circumference = Size.GroundCircumferenceIn;
        return FtLbPerPsiCubicInch * fibrePsi * circumference * circumference * circumference;
    }

    public double FailureGustMph(double rank, double spanFt) =>
        Math.Sqrt(StrengthFtLb(rank) / (PsfPerMphSquared * (poleLever + (wireLever * spanFt))));
}

/// <summary>The girth that a pole's class sets.</summary>
internal sealed record PoleSize(
    [Range(5.0, 200.0)] double GroundCircumferenceIn,
    [Range(5.0, 200.0)] double TopCircumferenceIn
);

/// <summary>Wires of one size at one height.</summary>
internal sealed record Wires(
    [Range(1, 50)] int Count,
    [Range(0.01, 10.0)] double DiameterIn,
    [Range(1.0, 200.0)] double HeightFt
);

/// <summary>What all classes share. The defaults are 40 ft southern pine under three phases and a neutral.</summary>
internal sealed record PoleConstruction
{
    /// <summary>Above the ground.</summary>
    [Range(10.0, 200.0)]
    public double HeightFt { get; init; } = 34;

    [Range(100.0, 100_000.0)]
    public double FibreStrengthPsi { get; init; } = 8000;

    /// <summary>The standard deviation of fibre strength from pole to pole.</summary>
    [Range(0.0, 50_000.0)]
    public double FibreSpreadPsi { get; init; } = 1600;

    public IReadOnlyList<Wires> Wires { get; init; } = [new(3, 0.563, 34), new(1, 0.398, 27)];
}
