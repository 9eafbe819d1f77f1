namespace Stormline.Studies.Design.Search;

/// <summary>
/// The hours for which each node is out, in one half of one storm: the most of any fault that reaches it. A change is
/// followed only as far as it makes a difference.
/// </summary>
/// <param name="switches">By <see cref="Networks.BranchEnd.Index"/>, old and new. The plan changes them.</param>
internal sealed class OutageLayer(OutageTree tree, double[] shedPerHour, bool[] switches)
{
    private readonly Stack<int> waiting = new();
    private readonly Queue<(int Node, float Hours)> walking = new();

    /// <summary>By node, the hours of the branch that feeds it.</summary>
    public float[] Own { get; } = new float[shedPerHour.Length];

    /// <summary>By node, the most of the faults below it that no switch keeps away.</summary>
    public float[] FromBelow { get; } = new float[shedPerHour.Length];

    public float[] Out { get; } = new float[shedPerHour.Length];

    /// <summary>Works out every node anew.</summary>
    /// <returns>What the lost load costs.</returns>
    public double Recount()
    {
        foreach (var node in tree.Nodes.Reverse().Append(0))
        {
            FromBelow[node] = PassedUpTo(node);
        }

        var cost = 0.0;
        foreach (var node in tree.Nodes.Prepend(0))
        {
            Out[node] = OutAt(node);
            cost += Out[node] * shedPerHour[node];
        }

        return cost;
    }

    /// <summary>Follows a change in the fault or the switches of the branch that feeds a node.</summary>
    /// <returns>The change in what the lost load costs.</returns>
    public double Follow(int changed)
    {
        // The topmost is taken first, so each node is set once.
        waiting.Push(changed);
        for (var node = tree.Parents[changed]; node >= 0; node = tree.Parents[node])
        {
            var passed = PassedUpTo(node);
            if (passed == FromBelow[node])
            {
                break;
            }

            FromBelow[node] = passed;
            waiting.Push(node);
        }

        var change = 0.0;
        while (waiting.TryPop(out var node))
        {
            var hours = OutAt(node);
            if (hours != Out[node])
            {
                change += ((double)hours - Out[node]) * shedPerHour[node];
                Out[node] = hours;
                foreach (var child in tree.Children[node])
                {
                    waiting.Push(child);
                }
            }
        }

        return change;
    }

    /// <summary>Visits a node and those below it, with their hours out if the top one were the source.</summary>
    /// <param name="leastHours">What reaches the top node from above.</param>
    /// <param name="visit">Returns whether to go on below the node.</param>
    public void Walk(int top, float leastHours, Func<int, float, bool> visit)
    {
        walking.Enqueue((top, Math.Max(leastHours, FromBelow[top])));
        while (walking.TryDequeue(out var at))
        {
            foreach (var child in visit(at.Node, at.Hours) ? tree.Children[at.Node] : [])
            {
                walking.Enqueue((child, Math.Max(at.Hours, Math.Max(Own[child], FromBelow[child]))));
            }
        }
    }

    private float OutAt(int node) =>
        node == 0 ? FromBelow[0] : Math.Max(Out[tree.Parents[node]], Math.Max(Own[node], FromBelow[node]));

    private float PassedUpTo(int node)
    {
        var most = 0f;
        foreach (var child in tree.Children[node])
        {
            var (atTop, atFoot) = (switches[2 * (child - 1)], switches[(2 * (child - 1)) + 1]);
            most = atTop ? most : Math.Max(most, Math.Max(Own[child], atFoot ? 0 : FromBelow[child]));
        }

        return most;
    }
}
