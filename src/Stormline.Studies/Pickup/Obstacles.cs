using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup;

/// <summary>Names what no plan can restore, before anything is solved.</summary>
internal static class Obstacles
{
    public static List<string> Of(PickupCase study)
    {
        var (layout, loads) = (study.Layout, study.Radial.Loads);
        var warnings = new List<string>();
        if (study.Request.Strategies.Except(study.Strategies).Any())
        {
            warnings.Add("The central controller has failed, so only the distributed strategy can start.");
        }

        var supplied = study.Units.Where(unit => unit.Rating.CanForm()).Select(unit => layout.MicrogridOf[unit.Node]);
        var islanded = layout.MicrogridOf.Where((_, node) => !IsOnGrid(node));
        foreach (var microgrid in layout.Microgrids.Intersect(islanded).Except(supplied))
        {
            warnings.Add(
                layout.Parts.Any(part => part.Name == microgrid)
                    ? $"The microgrid '{microgrid}' has no generator, so it depends on its neighbours."
                    : $"The microgrid '{microgrid}' has no generator and no live neighbour, so it stays dark."
            );
        }

        var reached = layout.Islands.SelectMany(island => island.Loads).ToHashSet();
        NameList.Warn(
            warnings,
            "These loads stay dark, because of a fault or because no generator that has all their island's phases "
                + "reaches them",
            loads
                .Where((load, index) => load.Kw > 0 && !reached.Contains(index) && !IsOnGrid(load.Node))
                .Select(load => load.Name)
        );
        NameList.Warn(
            warnings,
            "These units are in no live island, and give nothing",
            study
                .Units.Where((_, unit) => !layout.Islands.Any(island => island.Units.Contains(unit)))
                .Select(unit => unit.Rating.Name)
        );
        NameList.Warn(
            warnings,
            "These loads are too large to ever pick up, for the frequency limit or the power of their island",
            layout.Islands.SelectMany(island => TooLarge(study, island)).Select(load => loads[load].Name)
        );
        return warnings;

        bool IsOnGrid(int node) => study.DeadGrid.Holds(study.Radial.Nodes[node].Bus);
    }

    // Bounds what each step can pick up, with every battery discharging and the last step's cold load falling away.
    private static IEnumerable<int> TooLarge(PickupCase study, Area island)
    {
        var firmKw = study
            .RatingsIn<PickupUnit>(island)
            .Where(unit => unit is not PickupRenewable)
            .Sum(unit => unit.Kw);
        var (mostKw, pickedKw, renewableBeforeKw) = (0.0, 0.0, 0.0);
        for (var step = 0; step < study.Steps; step++)
        {
            var renewableKw = study.RatingsIn<PickupRenewable>(island).Sum(unit => unit.ForecastKw[step]);
            var roomKw =
                (study.Request.FrequencyResponse * firmKw)
                + renewableKw
                - renewableBeforeKw
                + (study.ColdShare * pickedKw);
            pickedKw = Math.Clamp(roomKw, 0, firmKw + renewableKw) / (1 + study.ColdShare);
            (mostKw, renewableBeforeKw) = (Math.Max(mostKw, pickedKw), renewableKw);
        }

        return island.Loads.Where(load => study.Radial.Loads[load].Kw > mostKw + 1e-6);
    }
}
