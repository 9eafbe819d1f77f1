using Stormline.Studies.Networks;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Design;

/// <summary>What a plan may buy, and at what price.</summary>
/// <param name="PoleTypes">By line, the types that it may stand on, the existing one among them.</param>
internal sealed record DesignSpace(
    DesignRequest Request,
    RadialNetwork Network,
    int ExistingType,
    IReadOnlyList<int[]> PoleTypes,
    IReadOnlyList<BranchEnd> Switches,
    IReadOnlyList<int> GeneratorNodes
)
{
    public double GeneratorPrice => Request.Generator.Kw * Request.Costs.GeneratorPerKw;

    public double SwitchPrice => Request.Costs.Switch;

    public Investment Nothing => Investment.Nothing(Network, ExistingType);

    /// <summary>A new pole needs new guys, even where the old one had them.</summary>
    public double HardeningPrice(int line, int type)
    {
        var (from, to) = (PoleType.All[ExistingType], PoleType.All[type]);
        var replaced = to.Class != from.Class;
        var perPole =
            (replaced ? Request.Costs.PoleUpgrade : 0)
            + (to.Guyed && (replaced || !from.Guyed) ? Request.Costs.PoleGuy : 0);
        return perPole * Network.Lines[line].Poles;
    }

    public double PriceOf(Investment investment) =>
        investment.PoleTypes.Select((type, line) => HardeningPrice(line, type)).Sum()
        + (SwitchPrice * investment.Switches.Count(bought => bought))
        + (GeneratorPrice * investment.Generators.Length);
}
