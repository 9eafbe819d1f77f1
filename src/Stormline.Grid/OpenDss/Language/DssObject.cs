using System.Runtime.CompilerServices;
using Stormline.Inputs;

namespace Stormline.Grid.OpenDss;

/// <summary>An object that a script defines, with every value that it was given, in order.</summary>
internal sealed class DssObject(DssClass dssClass, string name, Statement definition)
{
    public DssClass Class => dssClass;

    public string Name => name;

    public Statement Definition => definition;

    public string Place => definition.Place;

    public List<Property> Properties { get; private init; } = [];

    /// <summary>The conductors that were opened and closed, which only lines keep apart.</summary>
    public List<Switching> Switchings { get; } = [];

    public bool IsEnabled => this["enabled"]?.Flag() ?? true;

    /// <summary>Whether it is enabled, and no terminal was left open.</summary>
    public bool IsInService =>
        IsEnabled && !Switchings.GroupBy(switching => switching.Terminal).Any(terminal => terminal.Last().Opens);

    /// <summary>The last value given to any of these properties.</summary>
    public Property? this[params ReadOnlySpan<string> names]
    {
        get
        {
            for (var i = Properties.Count - 1; i >= 0; i--)
            {
                if (names.Contains(Properties[i].Name))
                {
                    return Properties[i];
                }
            }

            return null;
        }
    }

    public Property Required(params ReadOnlySpan<string> names) => this[names] ?? throw Fault($"needs {names[0]}");

    /// <summary>The object as it stood then. A line keeps the values that its code had when it named it.</summary>
    public DssObject AsOf(Statement statement)
    {
        bool Came(Property given) => given.Statement.Order <= statement.Order;

        return definition.Order > statement.Order || Properties.Count == 0 || Came(Properties[^1])
            ? this
            : new DssObject(dssClass, name, definition) { Properties = Properties.FindAll(Came) };
    }

    /// <summary>Applies each property in order. OpenDSS settles an object after each line that edits it.</summary>
    public void Replay(Action<Property> apply, Action endEdit)
    {
        for (var i = 0; i < Properties.Count; i++)
        {
            apply(Properties[i]);
            if (i + 1 == Properties.Count || Properties[i + 1].Statement.Order != Properties[i].Statement.Order)
            {
                endEdit();
            }
        }
    }

    public InputException Fault(string problem) => definition.Fault($"{this} {problem}.");

    /// <inheritdoc cref="Warnings.Add"/>
    public void Warn(string message, [CallerArgumentExpression(nameof(message))] string kind = "") =>
        definition.Warn(message, kind);

    public override string ToString() => $"{dssClass.Name}.{name}";
}

/// <summary>An <c>Open</c> or <c>Close</c>, by a command or by a device.</summary>
/// <param name="Terminal">Counted from 1.</param>
/// <param name="Conductor">Counted from 1, or 0 for all.</param>
internal sealed record Switching(bool Opens, int Terminal, int Conductor, Statement Statement);
