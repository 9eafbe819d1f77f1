namespace Stormline.Studies.Networks;

/// <summary>Which items are joined to which.</summary>
internal sealed class DisjointSets
{
    private readonly int[] parents;

    public DisjointSets(int items) => (parents, Count) = ([.. Enumerable.Range(0, items)], items);

    private DisjointSets(DisjointSets other) => (parents, Count) = ([.. other.parents], other.Count);

    public int Count { get; private set; }

    public DisjointSets Copy() => new(this);

    public int Find(int item)
    {
        while (parents[item] != item)
        {
            item = parents[item] = parents[parents[item]];
        }

        return item;
    }

    /// <returns>False when they were joined already.</returns>
    public bool Join(int one, int other)
    {
        (one, other) = (Find(one), Find(other));
        parents[one] = other;
        Count -= one == other ? 0 : 1;
        return one != other;
    }

    /// <summary>For each item, its set's number, from 0.</summary>
    public int[] Numbered()
    {
        var numbers = Enumerable
            .Range(0, parents.Length)
            .Select(Find)
            .Distinct()
            .Index()
            .ToDictionary(root => root.Item, root => root.Index);
        return [.. Enumerable.Range(0, parents.Length).Select(item => numbers[Find(item)])];
    }
}
