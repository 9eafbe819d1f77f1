using Stormline.Studies.Networks;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Design;

/// <summary>What a plan may buy, and at what price.</summary>
/// <param name="ExistingTypes">By line.</param>
/// <param name="PoleTypes">By line, the types that it may stand on, the existing one among them.</param>
internal sealed record DesignSpace(
    DesignRequest Request,
    RadialNetwork Network,
    IReadOnlyList<int> ExistingTypes,
    IReadOnlyList<int[]> PoleTypes,
    IReadOnlyList<BranchEnd> Switches,
    IReadOnlyList<int> GeneratorNodes
)
{
    public double GeneratorPrice => Request.Generator.Kw * Request.Costs.GeneratorPerKw;

    public Investment Nothing => Investment.Nothing(Network, ExistingTypes);

    /// <summary>A switch on lines that run side by side goes by the first of them, as its name does.</summary>
    public double SwitchPrice(BranchEnd end) =>
        Network.Lines[Network.Branches[end.Branch].Lines[0]].Asset.SwitchCost ?? Request.Costs.Switch;

    /// <summary>A new pole needs new guys, even where the old one had them.</summary>
    public double HardeningPrice(int line, int type)
    {
        var (from, to) = (PoleType.All[ExistingTypes[line]], PoleType.All[type]);
        var replaced = to.Class != from.Class;
        var guyed = to.Guyed && (replaced || !from.Guyed);
        var (costs, poles) = (Request.Costs, Network.Lines[line].Poles);
        var newPoles = Network.Lines[line].Asset.HardeningCost ?? (costs.PoleUpgrade * poles);

        // What makes a line's poles dear to replace, such as rock or traffic, makes them as much dearer to guy.
        var guys =
            Network.Lines[line].Asset.HardeningCost is not null && costs.PoleUpgrade > 0
                ? costs.PoleGuy * newPoles / costs.PoleUpgrade
                : costs.PoleGuy * poles;
        return (replaced ? newPoles : 0) + (guyed ? guys : 0);
    }

    public double PriceOf(Investment investment) =>
        investment.PoleTypes.Select((type, line) => HardeningPrice(line, type)).Sum()
        + investment.Switches.Select((bought, index) => bought ? SwitchPrice(BranchEnd.At(index)) : 0).Sum()
        + (GeneratorPrice * investment.Generators.Length);
}
