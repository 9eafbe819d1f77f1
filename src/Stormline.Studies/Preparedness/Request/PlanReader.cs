using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Optimization;
using Stormline.Studies.Networks;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Preparedness.Request;

/// <summary>
/// Reads the request's own plan. What cannot be done is an error, and what only breaks a limit is a warning.
/// </summary>
internal sealed class PlanReader(StormRules rules, FeederNames names, InputErrors errors)
{
    private const double ToleranceLitres = 0.01;

    private readonly Staging staging = rules.Least with { Crews = new int[rules.Regions.All.Count] };

    /// <param name="written">The same plan as JSON, which still has the lists that were dropped for a fault.</param>
    public Staging Read(StagingPlan plan, JsonNode? written, List<string> warnings)
    {
        var fleet = rules.Request.Mobile;
        var generatorsKnown = true;
        foreach (var (unit, place) in Items(plan.MobileGenerators, written, "mobileGenerators"))
        {
            generatorsKnown &= Stage<GeneratorUnit>(unit, [.. fleet.Generators.Select(type => type.Name)], place);
        }

        foreach (var (unit, place) in Items(plan.MobileStorage, written, "mobileStorage"))
        {
            Stage<BatteryUnit>(unit, [.. fleet.Storage.Select(type => type.Name)], place);
        }

        foreach (var (delivery, place) in Items(plan.Fuel, written, "fuel"))
        {
            Deliver(delivery, place, generatorsKnown);
        }

        Assign(Items(plan.Crews, written, "crews"));
        NameList.Warn(warnings, "The given plan breaks these limits", BrokenLimits());
        var idle = Math.Min(rules.Regions.Own, rules.Regions.All.Sum(region => region.Max)) - staging.Crews.Sum();
        if (idle > 0 && rules.Request.Solve.Method == SolveMethod.Evaluate)
        {
            warnings.Add($"The given plan sends {idle} of the utility's own crews to no region, so they mend nothing.");
        }

        return staging;
    }

    // One faulty field drops its whole list from the request. The other items are read again, so that their faults
    // come with it. An item is null where its fault has been reported already.
    private static List<(T? Item, string Place)> Items<T>(IReadOnlyList<T> read, JsonNode? written, string field)
        where T : class
    {
        var items = read.Count == 0 && written?[field] is JsonArray dropped ? dropped.Select(Alone) : read;
        return [.. items.Select((item, index) => (item, $"$.plan.{field}[{index}]"))];

        static T? Alone(JsonNode? item) =>
            item is JsonObject fields ? new InputErrors().Try(() => RequestReader.Read<T>(fields)) : null;
    }

    /// <returns>False when the unit has a fault.</returns>
    private bool Stage<TUnit>(StagedUnit? staged, IReadOnlyList<string> types, string place)
    {
        if (staged is null)
        {
            return false;
        }

        var type = new NameIndex("type", types).Find(staged.Type, $"{place}.type", errors);
        if (names.Node(staged.Bus, $"{place}.bus") is not { } node)
        {
            return false;
        }

        var atSite = MobileAt(node);
        if (atSite.Count == 0)
        {
            errors.Add($"{place}.bus", $"The bus '{staged.Bus}' is not in mobile.sites.");
        }
        else if (atSite.Exists(unit => staging.Present[unit.Index]))
        {
            errors.Add($"{place}.bus", $"The site '{staged.Bus}' has a unit already.");
        }
        else if (type is { } known)
        {
            staging.Present[atSite.First(unit => unit.Item is TUnit && unit.Item.Name == types[known]).Index] = true;
            return true;
        }

        return false;
    }

    private List<(int Index, Unit Item)> MobileAt(int node) =>
        [.. rules.Units.Index().Where(unit => unit.Item.Fleet is not null && unit.Item.Node == node)];

    private void Assign(List<(CrewCount? Item, string Place)> given)
    {
        var regions = new NameIndex("region", [.. rules.Regions.All.Select(region => region.Name)]);
        var named = new HashSet<int>();
        foreach (var (crews, place) in given)
        {
            if (crews is not null && regions.Find(crews.Region, $"{place}.region", errors) is { } region)
            {
                staging.Crews[region] = crews.Count;
                if (!named.Add(region))
                {
                    errors.Add(place, $"The name '{Excerpt.Of(crews.Region)}' is given twice.");
                }
            }
        }

        // With one region, the utility's own crews have nowhere else to be.
        if (given.Count == 0 && staging.Crews.Length == 1)
        {
            staging.Crews[0] = rules.Regions.Own;
        }
    }

    private void Deliver(FuelDelivery? delivery, string place, bool generatorsKnown)
    {
        if (delivery is null || names.Node(delivery.Bus, $"{place}.bus") is not { } node)
        {
            return;
        }

        var tanks = rules
            .Units.Index()
            .Where(unit =>
                unit.Item is GeneratorUnit
                && unit.Item.Node == node
                && staging.Present[unit.Index]
                && delivery.Generator?.Equals(unit.Item.Name, StringComparison.OrdinalIgnoreCase) != false
            )
            .ToList();
        if (tanks.Count == 0 && !generatorsKnown && MobileAt(node).Count > 0)
        {
            // It may be for the mobile generator that has a fault of its own.
            return;
        }

        if (tanks is not [(var index, GeneratorUnit generator)])
        {
            errors.Add(
                place,
                tanks.Count == 0
                    ? $"The plan has no such generator at '{delivery.Bus}' to take this fuel."
                    : $"The bus '{delivery.Bus}' has more than one generator. Name one in 'generator'."
            );
        }
        else if ((staging.DeliveredLitres[index] += delivery.Litres) > generator.RoomLitres + ToleranceLitres)
        {
            errors.Add(
                $"{place}.litres",
                FormattableString.Invariant($"The tank has room for {generator.RoomLitres:0.##} litres.")
            );
        }
    }

    private IEnumerable<string> BrokenLimits()
    {
        var staged = rules
            .Units.Where((unit, index) => unit.Fleet is not null && staging.Present[index])
            .GroupBy(unit => unit.Fleet!);
        return staged
            .Where(type => type.Count() > type.Key.Count)
            .Select(type => $"the count of '{type.First().Name}'")
            .Concat(
                rules
                    .Regions.All.Where(
                        (region, index) => staging.Crews[index] < region.Min || staging.Crews[index] > region.Max
                    )
                    .Select(region => $"the crews of '{region.Name}'")
            )
            .Concat(staging.Crews.Sum() > rules.Regions.Available ? ["crews.available"] : [])
            .Concat(
                staging.DeliveredLitres.Sum() > rules.Request.Fuel.AvailableLitres + ToleranceLitres
                    ? ["fuel.availableLitres"]
                    : []
            );
    }
}
