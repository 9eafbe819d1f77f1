using Stormline.Studies.Networks;

namespace Stormline.Reports.Maps;

/// <summary>Finds the parts of a feeder that a result names.</summary>
internal static class FeederLookups
{
    /// <summary>By name, in any letter case. A transformer may share a line's name, and is left out.</summary>
    public static ILookup<string, BranchOutline> LinesByName(this FeederOutline feeder) =>
        feeder
            .Branches.Where(branch => branch.Kind != BranchKind.Transformer)
            .ToLookup(branch => branch.Name, StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<BranchOutline> OfKind(this FeederOutline feeder, params BranchKind[] kinds) =>
        feeder.Branches.Where(branch => kinds.Contains(branch.Kind));

    public static IEnumerable<BranchOutline> NormallyClosed(this FeederOutline feeder) =>
        feeder.Branches.Where(branch => branch.Kind != BranchKind.Tie);

    /// <summary>The two buses of the first of these lines, or none.</summary>
    public static IEnumerable<string> Ends(this IEnumerable<BranchOutline> lines) =>
        lines.Take(1).SelectMany(line => new[] { line.From, line.To });

    /// <summary>For each bus, those at the other ends of these lines.</summary>
    public static ILookup<string, string> Neighbours(this IEnumerable<BranchOutline> lines) =>
        lines
            .SelectMany(line => new[] { (line.From, line.To), (From: line.To, To: line.From) })
            .ToLookup(pair => pair.From, pair => pair.To, StringComparer.OrdinalIgnoreCase);
}
