using Stormline.Inputs;

namespace Stormline.Grid.OpenDss;

/// <summary>All that a script has defined since its last <c>Clear</c>.</summary>
internal sealed class Circuit
{
    // Suggesting a name compares it with all the others, which is too slow to do for thousands of faults.
    private int suggestionsLeft = 50;

    // Far above the node numbers that scripts use.
    private int lastSpareNode = 1_000_000;

    private readonly Dictionary<string, OrderedDictionary<string, DssObject>> objects = [];

    public string? Name { get; set; }

    /// <summary>The <c>AllocateLoads</c> command, if there is one.</summary>
    public Statement? Allocation { get; set; }

    /// <summary>The last command that read a file of coordinates.</summary>
    public Statement? Mapping { get; set; }

    /// <summary>The values of <c>Set</c>, by the option's full name.</summary>
    public Dictionary<string, Property> Options { get; } = [];

    /// <summary>Each <c>Set EarthModel</c>, in order. It holds for the lines that are defined after it.</summary>
    public List<Property> EarthModels { get; } = [];

    /// <summary>Each command at which OpenDSS works out the impedances, in order.</summary>
    public List<Statement> Solves { get; } = [];

    /// <summary>Each bus with its first spelling and the line of that, in the order of the file.</summary>
    public OrderedDictionary<string, Statement> BusMentions { get; } = new(StringComparer.OrdinalIgnoreCase);

    public Dictionary<string, Point> Positions { get; } = new(StringComparer.OrdinalIgnoreCase);

    public Dictionary<string, double> StatedBaseKv { get; } = new(StringComparer.OrdinalIgnoreCase);

    public LoadLevel Level => field ??= new(Options);

    public double FrequencyHz => Options.GetValueOrDefault("defaultbasefrequency")?.Positive() ?? 60;

    /// <summary>What an element's reactances grow by, from the frequency that they are given for.</summary>
    public double FrequencyRatio(DssObject element) => FrequencyHz / element["basefreq"]?.Positive() ?? 1;

    public Statement? NextSolve(Statement after) =>
        Solves.ElementAtOrDefault(~Solves.BinarySearch(after, Statement.ByOrder));

    /// <summary>A node number that nothing else has.</summary>
    public int SpareNode() => ++lastSpareNode;

    public IEnumerable<DssObject> All(DssClass dssClass) => Of(dssClass).Values;

    public DssObject? Find(DssClass dssClass, string name) => Of(dssClass).GetValueOrDefault(name);

    public DssObject Add(DssClass dssClass, string name, Statement statement) =>
        Of(dssClass)[name] = new DssObject(dssClass, name, statement);

    public DssObject Get(DssClass dssClass, string name, Statement statement) =>
        Find(dssClass, name) ?? throw statement.Fault(NotDefined(dssClass, name));

    /// <summary>Says that there is no such object, and which one may be meant.</summary>
    public string NotDefined(DssClass dssClass, string name)
    {
        var suggestion = suggestionsLeft-- > 0 ? Spelling.Suggest(name, Of(dssClass).Keys) : "";
        return $"{dssClass.Name}.{Excerpt.Of(name)} is not defined.{suggestion}";
    }

    /// <summary>The object that a property names, with or without its class in front.</summary>
    public DssObject Get(DssClass dssClass, Property reference) =>
        Find(dssClass, reference.Text)
        ?? Get(
            dssClass,
            reference.Text.StartsWith(dssClass.Name + ".", StringComparison.OrdinalIgnoreCase)
                ? reference.Text[(dssClass.Name.Length + 1)..]
                : reference.Text,
            reference.Statement
        );

    /// <summary>The object that a name such as <c>Line.L1</c> stands for.</summary>
    public DssObject Get(string fullName, Statement statement)
    {
        var (dssClass, name) = Split(fullName, statement);
        return Get(dssClass, name, statement);
    }

    /// <summary>Parts <c>Class.name</c>. The circuit itself is its source.</summary>
    public static (DssClass Class, string Name) Split(string fullName, Statement statement) =>
        fullName.Split('.', 2) switch
        {
            [var circuit, _] when circuit.Equals("circuit", StringComparison.OrdinalIgnoreCase) => (
                DssClass.Vsource,
                "source"
            ),
            [var written, { Length: > 0 } name] => (ClassOf(written, statement), name),
            _ => throw statement.Fault($"'{Excerpt.Of(fullName)}' must be a class and a name, as in Line.L1."),
        };

    /// <summary>Reads <c>bus.1.2</c>. Nodes that it leaves out are the phases in order, and then ground.</summary>
    public Terminal Terminal(Property bus, int phases, int conductors)
    {
        var parts = bus.Text.TrimEnd('.').Split('.');
        var nodes = new int[conductors];
        for (var i = 0; i < conductors; i++)
        {
            nodes[i] = i < phases ? i + 1 : 0;
            if (i + 1 < parts.Length && !(int.TryParse(parts[i + 1], out nodes[i]) && nodes[i] >= 0))
            {
                throw bus.Fault("must be a bus and its node numbers, as in 632.1.2");
            }
        }

        return parts[0].Length > 0
            ? new Terminal(Mention(parts[0], bus.Statement), nodes)
            : throw bus.Fault("names no bus");
    }

    /// <summary>Notes a bus, and gives its first spelling.</summary>
    public string Mention(string bus, Statement statement)
    {
        BusMentions.TryAdd(bus, statement, out var index);
        return BusMentions.GetAt(index).Key;
    }

    private static DssClass ClassOf(string written, Statement statement) =>
        DssClass.All.GetValueOrDefault(written)
        ?? throw statement.Fault(
            $"'{Excerpt.Of(written)}' is not a class of OpenDSS.{Spelling.Suggest(written, DssClass.All.Keys)}"
        );

    private OrderedDictionary<string, DssObject> Of(DssClass dssClass) =>
        objects.TryGetValue(dssClass.Name, out var known)
            ? known
            : objects[dssClass.Name] = new(StringComparer.OrdinalIgnoreCase);
}
