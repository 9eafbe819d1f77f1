using MathNet.Numerics.LinearAlgebra;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Islanding.Model;

/// <summary>With all sources as one section, the configurations are the switch graph's spanning trees.</summary>
internal sealed class SpanningTrees
{
    private readonly (int Switch, int From, int To)[] edges;
    private readonly int nodes;

    public SpanningTrees(SwitchGraph graph)
    {
        var joined = new DisjointSets(graph.Sections);
        graph
            .SourceBuses.ToList()
            .ForEach(bus => joined.Join(graph.SectionOf[bus], graph.SectionOf[graph.SourceBuses[0]]));
        var all = graph.Ends.Select((ends, index) => (Switch: index, ends.From, ends.To)).ToArray();

        // A switch that is the only way to somewhere is always closed, and drops out of the search.
        var bridges = all.Where(edge => !Connects(joined, [.. all.Where(other => other != edge)])).ToList();
        bridges.ForEach(edge => joined.Join(edge.From, edge.To));
        var nodeOf = joined.Numbered();
        edges = [.. all.Except(bridges).Select(edge => (edge.Switch, nodeOf[edge.From], nodeOf[edge.To]))];
        nodes = joined.Count;
    }

    /// <summary>By Kirchhoff's theorem, so that too many are refused without being listed.</summary>
    public double Count()
    {
        var laplacian = Matrix<double>.Build.Dense(nodes, nodes);
        foreach (var (_, from, to) in edges)
        {
            laplacian[from, from]++;
            laplacian[to, to]++;
            laplacian[from, to]--;
            laplacian[to, from]--;
        }

        return nodes == 1
            ? 1
            : Math.Round(Math.Exp(laplacian.SubMatrix(1, nodes - 1, 1, nodes - 1).Cholesky().DeterminantLn));
    }

    /// <summary>The open switches of each tree.</summary>
    public List<int[]> OpenSets()
    {
        var found = new List<int[]>();
        Extend([], 0, new DisjointSets(nodes), found);
        return found;
    }

    private static bool Connects(DisjointSets closed, ReadOnlySpan<(int Switch, int From, int To)> more)
    {
        var joined = closed.Copy();
        foreach (var (_, from, to) in more)
        {
            joined.Join(from, to);
        }

        return joined.Count == 1;
    }

    // Chooses the next switch to open. Those passed over stay closed and make no loop, so every branch ends in a tree.
    private void Extend(int[] open, int first, DisjointSets closed, List<int[]> found)
    {
        if (edges.Length - open.Length == nodes - 1)
        {
            found.Add(open);
            return;
        }

        for (var next = first; next < edges.Length; next++)
        {
            if (Connects(closed, edges.AsSpan(next + 1)))
            {
                Extend([.. open, edges[next].Switch], next + 1, closed.Copy(), found);
            }

            if (!closed.Join(edges[next].From, edges[next].To))
            {
                return;
            }
        }
    }
}
