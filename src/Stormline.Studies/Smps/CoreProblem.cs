using Stormline.Inputs;
using Stormline.Optimization.Linear;

namespace Stormline.Studies.Smps;

/// <param name="Sense">N, L, G or E. An N row has no limits.</param>
/// <param name="Coefficients">By column.</param>
internal sealed record CoreRow(string Name, char Sense, string Place, Dictionary<int, double> Coefficients)
{
    public double Rhs { get; init; }

    public double? Range { get; init; }

    public Row On(IReadOnlyList<Expression> columns)
    {
        var width = Math.Abs(Range ?? double.PositiveInfinity);
        var (lower, upper) = (Sense, Range) switch
        {
            ('N', _) => (double.NegativeInfinity, double.PositiveInfinity),
            ('E', null) => (Rhs, Rhs),
            ('L', _) or ('E', < 0) => (double.IsFinite(Rhs) ? Rhs - width : double.NegativeInfinity, Rhs),
            _ => (Rhs, double.IsFinite(Rhs) ? Rhs + width : double.PositiveInfinity),
        };
        return Sum(columns).Between(lower, upper);
    }

    public Expression Sum(IReadOnlyList<Expression> columns) =>
        Expression.Sum(Coefficients.Select(entry => entry.Value * columns[entry.Key]));
}

internal sealed record CoreColumn(string Name, Variable Variable);

/// <summary>The deterministic problem of a core file, before it is split into stages.</summary>
internal sealed class CoreProblem
{
    private readonly Dictionary<string, int> rowIndexes = [];
    private readonly Dictionary<string, int> columnIndexes = [];

    public string Name { get; set; } = "";

    public List<CoreRow> Rows { get; } = [];

    public List<CoreColumn> Columns { get; } = [];

    /// <summary>The names that the file gives its right-hand side, by which scenarios refer to it.</summary>
    public HashSet<string> RhsNames { get; } = new(StringComparer.OrdinalIgnoreCase) { "RHS" };

    /// <summary>The first row with no limits.</summary>
    public int ObjectiveRow => Rows.FindIndex(row => row.Sense == 'N');

    public bool TryAdd(CoreRow row)
    {
        Rows.Add(row);
        return rowIndexes.TryAdd(row.Name, Rows.Count - 1);
    }

    public int ColumnOrNew(string name, Variable variable)
    {
        if (columnIndexes.TryAdd(name, Columns.Count))
        {
            Columns.Add(new CoreColumn(name, variable));
        }

        return columnIndexes[name];
    }

    public bool HasColumn(string name) => columnIndexes.ContainsKey(name);

    public int Row(string name, string place) => Find(rowIndexes, "row", name, place);

    public int Column(string name, string place) => Find(columnIndexes, "column", name, place);

    private static int Find(Dictionary<string, int> indexes, string kind, string name, string place) =>
        indexes.TryGetValue(name, out var index)
            ? index
            : throw new InputException(
                place,
                $"The core file has no {kind} '{Excerpt.Of(name)}'.{Spelling.Suggest(name, indexes.Keys)}"
            );
}
