using Stormline.Optimization.Linear;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Design.Model;

/// <summary>
/// A planned, damaged feeder as a model sees it. Each term is a constant or depends on the first stage.
/// </summary>
/// <param name="Switch">1 where there is a switch, old or new.</param>
/// <param name="Damage">By branch, a term for each of its lines that may be down, which is 1 if it is.</param>
/// <param name="Generators">Each with a term that is 1 if it is there.</param>
/// <param name="MostGeneratedKw">What all the generators of any one plan can make.</param>
internal sealed record FeederTerms(
    Func<BranchEnd, Expression> Switch,
    ILookup<int, Expression> Damage,
    IReadOnlyList<(GeneratorSite Site, Expression Present)> Generators,
    double MostGeneratedKw
);
