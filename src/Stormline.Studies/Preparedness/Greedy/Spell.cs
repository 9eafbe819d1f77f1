namespace Stormline.Studies.Preparedness.Greedy;

/// <summary>The steps for which a pocket lasts, and what is to be served in each.</summary>
/// <param name="Within">For a bus, the spell of the island that it lies in. The bus is dead while that is.</param>
internal sealed record Spell(Pocket Pocket, int From, int Until, Spell? Within = null)
{
    private readonly Slot[] slots = new Slot[Until - From];

    public ref Slot this[int step] => ref slots[step - From];
}

/// <summary>A pocket in one step.</summary>
internal struct Slot
{
    /// <summary>Whether its units can give power.</summary>
    public bool IsOn;

    public double ServedKw;

    /// <summary>What PV gives, to loads and to batteries.</summary>
    public double SolarKw;

    /// <summary>What the units that are on could give.</summary>
    public double Kvar;
}
