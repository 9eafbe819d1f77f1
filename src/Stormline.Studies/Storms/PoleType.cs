using Stormline.Inputs;

namespace Stormline.Studies.Storms;

/// <summary>A class of wood pole, with or without guys. A lower class is stronger.</summary>
internal sealed record PoleType(string Name, int Class, bool Guyed)
{
    /// <summary>Scenarios name a type by its place in this list.</summary>
    public static IReadOnlyList<PoleType> All { get; } =
    [
        new("class4", 4, false),
        new("class3", 3, false),
        new("class2", 2, false),
        new("class4-guyed", 4, true),
        new("class3-guyed", 3, true),
        new("class2-guyed", 2, true),
    ];

    public PoleType Unguyed() => All.First(plain => plain.Class == Class && !plain.Guyed);

    /// <summary>The type's place in <see cref="All"/>, in any letter case. Null after adding an error.</summary>
    public static int? IndexOf(string name, string place, InputErrors errors) =>
        new NameIndex("pole type", [.. All.Select(type => type.Name)]).Find(name, place, errors);
}
