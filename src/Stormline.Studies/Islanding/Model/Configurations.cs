using System.Globalization;
using Stormline.Inputs;

namespace Stormline.Studies.Islanding.Model;

/// <summary>The configurations that a plan may use: all that there are, or the user's.</summary>
internal static class Configurations
{
    public const int Most = 50_000;
    public const int MostTimesSteps = 5_000_000;

    private const int MostNear = 10_000;

    /// <summary>Where there are too many to list, those nearest to the present state. Else none.</summary>
    public static IReadOnlyList<Configuration> NearIfTooMany(SwitchGraph graph, int steps) =>
        new SpanningTrees(graph).Count() > Limit(steps)
            ? Numbered(NearConfigurations.OpenSets(graph, Math.Min(MostNear, Limit(steps))))
            : [];

    public static IReadOnlyList<Configuration> Enumerate(SwitchGraph graph, int steps)
    {
        var trees = new SpanningTrees(graph);
        RefuseTooMany(
            trees.Count(),
            steps,
            "$.switches",
            "Narrow them: set \"locked\": true on switches that need not move, open ties first, or list those to "
                + "consider in \"configurations\"."
        );
        string? fault = null;
        var sound = trees.OpenSets().FindAll(open => graph.Trace(open, out fault) is not null && fault is null);
        return sound.Count > 0
            ? Numbered(sound)
            : throw new InputException(
                "$.switches",
                $"No switch state gives every bus one source. The last one tried {fault}."
            );
    }

    /// <param name="locked">The switches that are no part of the graph, since they stay as they are.</param>
    public static IReadOnlyList<Configuration> Read(
        IReadOnlyList<ListedConfiguration> listed,
        SwitchGraph graph,
        IReadOnlyList<GridSwitch> locked,
        int steps
    )
    {
        RefuseTooMany(listed.Count, steps, "$.configurations", "List fewer.");
        var errors = new InputErrors();
        var free = graph.Grid.Switches;
        var switches = new NameIndex(
            "switch",
            [.. free.Concat(locked).Select(link => link.Name), .. graph.Grid.StubSwitches]
        );
        var firstWith = new Dictionary<string, int>();
        var configurations = new List<Configuration>();
        foreach (var (index, given) in listed.Index())
        {
            var place = $"$.configurations[{index}]";
            var named = given
                .Open.Select((name, position) => switches.Find(name, $"{place}.open[{position}]", errors))
                .ToList();
            int[] open = [.. named.OfType<int>().Where(link => link < free.Count).Distinct().Order()];
            graph.Trace(open, out var fault);
            var unmovable = named.OfType<int>().Select(link => locked.ElementAtOrDefault(link - free.Count));
            if (unmovable.FirstOrDefault(link => link is { Closed: true }) is { } stuck)
            {
                fault = $"opens the switch '{stuck.Name}', which is locked";
            }

            var key = string.Join(',', open);
            fault ??= firstWith.TryAdd(key, index) ? null : $"is the same as $.configurations[{firstWith[key]}]";
            if (fault is not null && !named.Contains(null))
            {
                errors.Add(place, $"This configuration {fault}.");
            }

            configurations.Add(new Configuration(given.Name ?? Number(index), open));
        }

        NameIndex.RefuseRepeats(configurations.Select(configuration => configuration.Name), "$.configurations", errors);
        errors.ThrowIfAny();
        return configurations;
    }

    private static int Limit(int steps) => Math.Min(Most, MostTimesSteps / steps);

    private static List<Configuration> Numbered(List<int[]> openSets) =>
        [.. openSets.Select((open, index) => new Configuration(Number(index), open))];

    private static string Number(int index) => (index + 1).ToString(CultureInfo.InvariantCulture);

    private static void RefuseTooMany(double count, int steps, string place, string remedy)
    {
        var limit = Limit(steps);
        if (count > limit)
        {
            var shown = count < 1e12 ? count.ToString("#,0", CultureInfo.InvariantCulture) : "over a trillion";
            throw new InputException(
                place,
                FormattableString.Invariant(
                    $"There are {shown} configurations, and over {steps} steps the limit is {limit:#,0}. {remedy}"
                )
            );
        }
    }
}
