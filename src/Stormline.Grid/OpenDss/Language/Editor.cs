using System.Text.RegularExpressions;
using Stormline.Inputs;

namespace Stormline.Grid.OpenDss;

/// <summary>The commands that define and change objects.</summary>
internal sealed class Editor(Circuit circuit)
{
    // Far above any real model. It stops a small script from filling the memory by copying.
    private const int MostProperties = 10_000_000;
    private int propertyCount;
    private DssObject? active;
    private bool lostActive;

    public void New(string fullName, IEnumerable<Token> values, Statement statement)
    {
        Deselect();
        var (dssClass, name) = Circuit.Split(fullName, statement);
        var isCircuit = fullName.StartsWith("circuit.", StringComparison.OrdinalIgnoreCase);
        if (isCircuit)
        {
            circuit.Name = circuit.Name is null
                ? fullName["circuit.".Length..]
                : throw statement.Fault(
                    "This is a second circuit. Put Clear before it, or read one circuit at a time."
                );
        }

        var known = circuit.Find(dssClass, name);
        if (known is not null && dssClass.Properties?.Find("enabled") is not null)
        {
            statement.Warn($"{known} was already defined at {known.Place}. As in OpenDSS, this line edits it.");
        }

        // A circuit's source starts with its bus given, so an unnamed value is its kV.
        Edit(known ?? circuit.Add(dssClass, name, statement), values, statement, unnamedFrom: isCircuit ? 1 : 0);
    }

    /// <summary>OpenDSS passes over an edit of an object that is gone, so real models have such lines.</summary>
    public void EditIfDefined(string fullName, IEnumerable<Token> values, Statement statement)
    {
        Deselect();
        var (dssClass, name) = Circuit.Split(fullName, statement);
        if (Existing(dssClass, name, statement) is { } target)
        {
            Edit(target, values, statement);
        }
        else
        {
            statement.Warn($"{circuit.NotDefined(dssClass, name)} As in OpenDSS, this line does nothing.");
        }
    }

    public void Edit(string fullName, IEnumerable<Token> values, Statement statement)
    {
        Deselect();
        var (dssClass, name) = Circuit.Split(fullName, statement);
        Edit(Existing(dssClass, name, statement) ?? circuit.Get(dssClass, name, statement), values, statement);
    }

    public void More(IEnumerable<Token> values, Statement statement)
    {
        if (active is not null)
        {
            Edit(active, values, statement);
        }
        else if (!lostActive)
        {
            throw statement.Fault("This line continues a definition, but none comes before it.");
        }
    }

    /// <summary>A line such as <c>Load.a.kW=5</c>, <c>a.kW=5</c> or <c>kW=5</c>.</summary>
    public void Assign(List<Token> tokens, Statement statement)
    {
        var target = tokens[0].Name ?? "";
        var dot = target.LastIndexOf('.');
        Token[] values = [tokens[0] with { Name = target[(dot + 1)..] }, .. tokens.Skip(1)];
        if (dot < 0)
        {
            More(values, statement);
        }
        else
        {
            var name = target[..dot];
            Edit(name.Contains('.') || active is null ? name : $"{active.Class.Name}.{name}", values, statement);
        }
    }

    public void BatchEdit(string classAndPattern, IReadOnlyList<Token> values, Statement statement)
    {
        var (dssClass, pattern) = Circuit.Split(classAndPattern, statement);
        Regex names;
        try
        {
            names = new Regex(
                pattern == "*" ? "" : pattern,
                RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking
            );
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw statement.Fault(
                $"'{Excerpt.Of(pattern)}' is not a regular expression that can be used here. All names match .*"
            );
        }

        foreach (var match in circuit.All(dssClass).Where(candidate => names.IsMatch(candidate.Name)))
        {
            Edit(match, values, statement);
        }
    }

    public void Enable(string fullName, bool enabled, Statement statement)
    {
        Token[] value = [new("enabled", enabled ? "yes" : "no", false)];
        if (fullName.EndsWith(".*", StringComparison.Ordinal))
        {
            BatchEdit(fullName, value, statement);
        }
        else
        {
            EditIfDefined(fullName, value, statement);
        }
    }

    public void Switch(string fullName, bool opens, IReadOnlyList<Token> values, Statement statement)
    {
        int? Argument(int index, string name) =>
            index < values.Count
                ? new Property(name, values[index].Text, statement).Integer(0, Property.MostConductors)
                : null;

        active = circuit.Get(fullName, statement);
        int[] terminals =
            Argument(0, "terminal") is > 0 and var terminal ? [terminal]
            : opens ? [1]
            : [1, 2];
        active.Switchings.AddRange(
            terminals.Select(each => new Switching(opens, each, Argument(1, "conductor") ?? 0, statement))
        );
    }

    // After a faulty New, its continuation lines are passed over instead of changing the object before it.
    private void Deselect() => (active, lostActive) = (null, true);

    // OpenDSS has built-in objects of some classes, such as LoadShape.default.
    private DssObject? Existing(DssClass dssClass, string name, Statement statement)
    {
        var isBuiltIn = dssClass.Properties is null || name.Equals("default", StringComparison.OrdinalIgnoreCase);
        return circuit.Find(dssClass, name) ?? (isBuiltIn ? circuit.Add(dssClass, name, statement) : null);
    }

    private void Edit(DssObject target, IEnumerable<Token> values, Statement statement, int unnamedFrom = 0)
    {
        active = target;
        if (target.Class.Properties is not { } vocabulary)
        {
            target.Properties.AddRange(
                values
                    .Where(value => "enabled".Equals(value.Name, StringComparison.OrdinalIgnoreCase))
                    .Select(value => new Property("enabled", value.Text, statement))
            );
            return;
        }

        var index = unnamedFrom - 1;
        foreach (var value in UpToEmptyValue(values, statement))
        {
            index = value.Name is null ? index + 1 : vocabulary.IndexOf(value.Name);
            if (index < 0 || index >= vocabulary.Words.Count)
            {
                Refuse(target, value, vocabulary, statement);
                index = vocabulary.Words.Count;
            }
            else if (value is not ({ Text: "", IsQuoted: true } or { Text: "----" }))
            {
                Set(target, new Property(vocabulary.Words[index], value.Text, statement));
            }
        }
    }

    private static IEnumerable<Token> UpToEmptyValue(IEnumerable<Token> values, Statement statement)
    {
        if (values.SkipWhile(value => !value.IsEmpty).Any(value => !value.IsEmpty))
        {
            statement.Warn("As in OpenDSS, an empty value ends the line, and the values after it are not read.");
        }

        return values.TakeWhile(value => !value.IsEmpty);
    }

    private static void Refuse(DssObject target, Token value, Vocabulary vocabulary, Statement statement)
    {
        var problem = value.Name is null
            ? $"'{Excerpt.Of(value.Text)}' belongs to no property of {target}."
            : $"{target.Class.Name} has no property '{Excerpt.Of(value.Name)}'."
                + Spelling.Suggest(value.Name, vocabulary.Words);
        if (!target.Class.ChangesByRelease)
        {
            throw statement.Fault(problem);
        }

        statement.Warn($"{problem} It is skipped.");
    }

    private void Set(DssObject target, Property property)
    {
        if (property.Name == "like")
        {
            Copy(circuit.Get(target.Class, property), target, property.Statement);
        }

        // A like stays in the list, after what it copied, for the classes that do not copy all.
        target.Properties.Add(property);
        if (IsBus(property) && target.Class != DssClass.RegControl)
        {
            foreach (var bus in property.Name == "buses" ? property.Words() : [property.Text])
            {
                circuit.Mention(bus.Split('.', 2)[0], property.Statement);
            }
        }

        if (++propertyCount > MostProperties)
        {
            throw property.Statement.Fault("The script sets more properties than any feeder has.");
        }
    }

    // A copy replaces all that was given before it, but keeps its own buses and is enabled.
    private void Copy(DssObject original, DssObject target, Statement statement)
    {
        var copied = original.Properties.FindAll(given => !IsBus(given) && given.Name != "enabled");
        target.Properties.RemoveAll(given => !IsBus(given) && given.Name != "wdg");
        if (target.Class.Properties?.Words.Contains("wdg") == true)
        {
            copied.Add(new Property("wdg", "1", statement));
        }

        target.Properties.InsertRange(0, copied);
        propertyCount += copied.Count;
    }

    private static bool IsBus(Property property) => property.Name is "bus" or "bus1" or "bus2" or "buses";
}
