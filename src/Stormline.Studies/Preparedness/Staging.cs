namespace Stormline.Studies.Preparedness;

/// <summary>A plan, by the places of its units and regions.</summary>
/// <param name="Present">By unit. A fixed one always is.</param>
/// <param name="DeliveredLitres">By unit.</param>
/// <param name="Crews">By region.</param>
internal sealed record Staging(bool[] Present, double[] DeliveredLitres, int[] Crews)
{
    public Staging Copy() => new([.. Present], [.. DeliveredLitres], [.. Crews]);

    /// <summary>All that is in a unit's tank.</summary>
    public double Litres(StormRules rules, int unit) =>
        ((rules.Units[unit] as GeneratorUnit)?.FuelLitres ?? 0) + DeliveredLitres[unit];

    public bool CanRun(StormRules rules, int unit) =>
        Present[unit] && (rules.Units[unit] is not GeneratorUnit || Litres(rules, unit) > 0);

    /// <summary>What could still be delivered.</summary>
    public double LitresLeft(StormRules rules) =>
        Math.Max(0, rules.Request.Fuel.AvailableLitres - DeliveredLitres.Sum() ?? double.PositiveInfinity);

    /// <summary>The units of which one must go home before this one can be staged.</summary>
    public List<int> Rivals(StormRules rules, int unit)
    {
        if (rules.Units[unit] is not { Fleet: { } fleet, Node: var node })
        {
            return [];
        }

        var staged = Enumerable.Range(0, Present.Length).Where(other => Present[other]).ToList();
        var atSite = staged.FindAll(other => rules.Units[other].Fleet is not null && rules.Units[other].Node == node);
        var ofKind = staged.FindAll(other => rules.Units[other].Fleet == fleet);
        return atSite.Count > 0 || ofKind.Count < fleet.Count ? atSite : ofKind;
    }
}
