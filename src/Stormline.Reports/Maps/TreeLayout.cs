using OxyPlot;

namespace Stormline.Reports.Maps;

/// <summary>
/// Draws a radial network as a one-line diagram: the trunk from left to right, and laterals above and below it.
/// </summary>
internal static class TreeLayout
{
    /// <summary>Each bus's column and row. Parts that are not joined to each other lie one below another.</summary>
    public static DataPoint[] Place(int busCount, ILookup<int, int> neighbours)
    {
        var points = new DataPoint[busCount];
        var seen = new bool[busCount];
        var top = 0;
        foreach (var root in Enumerable.Range(0, busCount).Where(bus => !seen[bus]))
        {
            var tree = Grow(root, neighbours, seen);
            AssignRows(tree[0]);
            var highest = tree.Max(node => node.Row);
            tree.ForEach(node => points[node.Bus] = new DataPoint(node.Depth, top - highest + node.Row));
            top -= highest - tree.Min(node => node.Row) + 1;
        }

        return points;
    }

    private static List<Node> Grow(int root, ILookup<int, int> neighbours, bool[] seen)
    {
        List<Node> tree = [new(root, null)];
        seen[root] = true;
        for (var next = 0; next < tree.Count; next++)
        {
            foreach (var bus in neighbours[tree[next].Bus].Where(bus => !seen[bus]))
            {
                seen[bus] = true;
                tree.Add(new Node(bus, tree[next]));
                tree[next].Children.Add(tree[^1]);
            }
        }

        foreach (var node in Enumerable.Reverse(tree))
        {
            node.Children.Sort((a, b) => (b.Reach, a.Bus).CompareTo((a.Reach, b.Bus)));
            node.Reach = node.Children is [var longest, ..] ? longest.Reach : node.Depth;
        }

        return tree;
    }

    // The longest branch runs straight on. Others go from the far end back, each just outside what is there.
    private static void AssignRows(Node root)
    {
        var (above, below) = (new int[root.Reach + 1], new int[root.Reach + 1]);
        var waiting = new Stack<Node>([root]);
        while (waiting.TryPop(out var node))
        {
            if (node.Parent is { } parent)
            {
                var columns = node.Depth..(node.Reach + 1);
                node.Row =
                    parent.Children[0] == node
                        ? parent.Row
                        : FreeRow(parent.Row, above[columns].Max(), below[columns].Max());
            }

            above[node.Depth] = Math.Max(above[node.Depth], node.Row);
            below[node.Depth] = Math.Max(below[node.Depth], -node.Row);
            Enumerable.Reverse(node.Children).ToList().ForEach(waiting.Push);
        }
    }

    private static int FreeRow(int parentRow, int takenAbove, int takenBelow) =>
        parentRow > 0 || (parentRow == 0 && takenAbove <= takenBelow)
            ? Math.Max(parentRow, takenAbove) + 1
            : -Math.Max(-parentRow, takenBelow) - 1;

    private sealed class Node(int bus, Node? parent)
    {
        public int Bus => bus;

        public Node? Parent { get; } = parent;

        public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

        public List<Node> Children { get; } = [];

        /// <summary>The depth of the furthest bus below this one.</summary>
        public int Reach { get; set; }

        public int Row { get; set; }
    }
}
