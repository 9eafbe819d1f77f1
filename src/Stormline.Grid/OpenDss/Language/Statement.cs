using System.Runtime.CompilerServices;
using Stormline.Inputs;

namespace Stormline.Grid.OpenDss;

/// <summary>One line of a script, as it was run.</summary>
/// <param name="Order">Counts up through all files, so that later edits can be told from earlier ones.</param>
/// <param name="Folder">Finds the files that the line names.</param>
internal sealed record Statement(InputFile File, int Line, int Order, ScriptFolder Folder)
{
    public static Comparer<Statement> ByOrder { get; } =
        Comparer<Statement>.Create((one, other) => one.Order.CompareTo(other.Order));

    public string Place => File.Place(Line);

    public InputException Fault(string message) => new(Place, message);

    /// <inheritdoc cref="Warnings.Add"/>
    public void Warn(string message, [CallerArgumentExpression(nameof(message))] string kind = "") =>
        Folder.Warnings.Add(Place, message, kind);
}
