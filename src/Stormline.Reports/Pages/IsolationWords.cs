using Stormline.Studies.Networks;

namespace Stormline.Reports.Pages;

/// <summary>How a plan for an island begins.</summary>
internal static class IsolationWords
{
    /// <summary>Empty when nothing has to open. Every name is given, since one that is missed feeds the grid.</summary>
    public static string First(IReadOnlyList<Opening> isolation, bool hasFaults = false)
    {
        var names = isolation.Select(each => each.HasSwitch ? each.Name : $"{each.Name} (no switch in the file)");
        var dead = hasFaults ? "the dead grid or what has failed" : "the dead grid";
        return isolation.Count == 0
            ? ""
            : $"First open {Words.List(names, int.MaxValue)}, so that nothing feeds {dead}.";
    }
}
