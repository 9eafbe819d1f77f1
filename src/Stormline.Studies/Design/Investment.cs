using Stormline.Studies.Networks;

namespace Stormline.Studies.Design;

/// <summary>A <see cref="DesignPlan"/> by indexes into the network.</summary>
/// <param name="PoleTypes">By line.</param>
/// <param name="Switches">By <see cref="BranchEnd.Index"/>, whether a switch is bought there.</param>
/// <param name="Generators">The nodes where one is bought.</param>
internal sealed record Investment(int[] PoleTypes, bool[] Switches, int[] Generators)
{
    public static Investment Nothing(RadialNetwork network, IReadOnlyList<int> existingTypes) =>
        new([.. existingTypes], new bool[2 * network.Branches.Length], []);

    public Investment HardeningOnly() => new(PoleTypes, new bool[Switches.Length], []);
}
