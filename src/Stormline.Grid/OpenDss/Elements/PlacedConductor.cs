namespace Stormline.Grid.OpenDss;

/// <summary>A cross-section that gives only mean distances, in metres, and no places.</summary>
/// <param name="Phases">How many conductors, from the first, are phases.</param>
internal sealed record MeanSpacing(int Phases, double PhaseToPhase, double PhaseToNeutral);

/// <summary>A conductor at its place in the cross-section, in metres. A buried one has a negative height.</summary>
/// <param name="Number">Counted from 0.</param>
/// <param name="Spacing">Takes the place of <paramref name="X"/>.</param>
internal sealed record PlacedConductor(Conductor Conductor, int Number, double X, double Height, MeanSpacing? Spacing)
{
    // As in OpenDSS, two neutrals are as far apart as two phases.
    public double DistanceTo(PlacedConductor other) =>
        Spacing is null ? double.Hypot(X - other.X, Height - other.Height)
        : Number == other.Number ? 0
        : (Number < Spacing.Phases) == (other.Number < Spacing.Phases) ? Spacing.PhaseToPhase
        : Spacing.PhaseToNeutral;
}
