using System.Collections;

namespace Stormline.Grid;

/// <summary>A named part of a feeder.</summary>
internal abstract record Element
{
    public required string Name { get; init; }

    /// <summary>The file and line that define it.</summary>
    public required string Place { get; init; }
}

/// <summary>Elements in the order of the file, found by name in any letter case.</summary>
internal sealed class Named<T> : IReadOnlyList<T>
    where T : Element
{
    private readonly T[] items;
    private readonly Dictionary<string, int> indexes = new(StringComparer.OrdinalIgnoreCase);

    public Named(IEnumerable<T> elements)
    {
        items = [.. elements];
        for (var i = 0; i < items.Length; i++)
        {
            indexes.Add(items[i].Name, i);
        }
    }

    public int Count => items.Length;

    public IEnumerable<string> Names => items.Select(item => item.Name);

    public T this[int index] => items[index];

    public T this[string name] => items[indexes[name]];

    public T? Find(string name) => indexes.TryGetValue(name, out var index) ? items[index] : null;

    /// <summary>The position in the list, or -1.</summary>
    public int IndexOf(string name) => indexes.GetValueOrDefault(name, -1);

    public IEnumerator<T> GetEnumerator() => items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
