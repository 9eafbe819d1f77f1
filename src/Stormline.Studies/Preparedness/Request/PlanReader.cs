using Stormline.Inputs;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Preparedness.Request;

/// <summary>
/// Reads the request's own plan. What cannot be done is an error, and what only breaks a limit is a warning.
/// </summary>
internal sealed class PlanReader(StormRules rules, FeederNames names, InputErrors errors)
{
    private const double ToleranceLitres = 0.01;

    private readonly Staging staging = rules.Least with { Crews = new int[rules.Regions.All.Count] };

    public Staging Read(StagingPlan plan, List<string> warnings)
    {
        var fleet = rules.Request.Mobile;
        Stage<GeneratorUnit>(
            plan.MobileGenerators,
            [.. fleet.Generators.Select(type => type.Name)],
            "$.plan.mobileGenerators"
        );
        Stage<BatteryUnit>(plan.MobileStorage, [.. fleet.Storage.Select(type => type.Name)], "$.plan.mobileStorage");
        foreach (var (index, delivery) in plan.Fuel.Index())
        {
            Deliver(delivery, $"$.plan.fuel[{index}]");
        }

        NameIndex.RefuseRepeats(plan.Crews.Select(crews => crews.Region), "$.plan.crews", errors);
        var regions = new NameIndex("region", [.. rules.Regions.All.Select(region => region.Name)]);
        foreach (var (index, crews) in plan.Crews.Index())
        {
            if (regions.Find(crews.Region, $"$.plan.crews[{index}].region", errors) is { } region)
            {
                staging.Crews[region] = crews.Count;
            }
        }

        // With one region, the utility's own crews have nowhere else to be.
        if (plan.Crews.Count == 0 && staging.Crews.Length == 1)
        {
            staging.Crews[0] = rules.Regions.Own;
        }

        NameList.Warn(warnings, "The given plan breaks these limits", BrokenLimits());
        return staging;
    }

    private void Stage<TUnit>(IReadOnlyList<StagedUnit> staged, IReadOnlyList<string> types, string path)
    {
        foreach (var (index, (type, bus)) in staged.Index())
        {
            var place = $"{path}[{index}]";
            var known = new NameIndex("type", types).Find(type, $"{place}.type", errors);
            if (names.Node(bus, $"{place}.bus") is not { } node || known is not { } found)
            {
                continue;
            }

            var atSite = rules
                .Units.Index()
                .Where(unit => unit.Item.Fleet is not null && unit.Item.Node == node)
                .ToList();
            if (atSite.Count == 0 || atSite.Exists(unit => staging.Present[unit.Index]))
            {
                errors.Add(
                    $"{place}.bus",
                    atSite.Count == 0
                        ? $"The bus '{bus}' is not in mobile.sites."
                        : $"The site '{bus}' has a unit already."
                );
                continue;
            }

            staging.Present[atSite.First(unit => unit.Item is TUnit && unit.Item.Name == types[found]).Index] = true;
        }
    }

    private void Deliver(FuelDelivery delivery, string place)
    {
        if (names.Node(delivery.Bus, $"{place}.bus") is not { } node)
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
