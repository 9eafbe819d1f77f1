using Stormline.Grid;
using Stormline.Studies.Equipment;
using Battery = Stormline.Studies.Equipment.Battery;

namespace Stormline.Studies.Islanding.Model;

/// <summary>
/// Puts the feeder file's units to work. In a part with no source of the request, the strongest that can form a grid
/// becomes one. The others run in parallel with whichever source feeds their bus.
/// </summary>
internal static class OwnSources
{
    /// <param name="units">On buses of the grid, the strongest first.</param>
    /// <param name="hours">Of the longest outage, which a battery's charge must last.</param>
    public static Microgrid Add(
        Microgrid grid,
        IslandingRequest request,
        Feeder feeder,
        List<Resource> units,
        double hours,
        List<string> warnings
    )
    {
        var parts = Reach.Parts(grid);
        var (phases, places) = (Reach.PhasesOf(grid, parts), grid.Places());
        var led = request
            .Sources.Where(source => places.ContainsKey(source.Bus))
            .Select(source => parts.Find(places[source.Bus]))
            .ToHashSet();
        var leaders = units.FindAll(unit =>
            request.FeederUnits.CanForm(unit)
            && parts.Find(places[unit.Bus]) is var part
            && grid.BusPhases[places[unit.Bus]].HasFlag(phases[part])
            && led.Add(part)
        );
        request.FeederUnits.Warn(warnings, units, leaders);
        NameList.Warn(
            warnings,
            "These units give no more than the rating of their own transformer",
            units.Where(unit => StepUpKva(feeder, unit) < OutputKw(unit)).Select(unit => unit.Name)
        );
        return grid with
        {
            OwnSources = leaders.ConvertAll(unit => new SourceOptions
            {
                Name = unit.Name,
                Bus = feeder.Buses[unit.Bus].Name,
                AvailableKw = [Kw(unit)],
            }),
            Followers = [.. units.Except(leaders).Select(unit => new Follower(unit.Name, places[unit.Bus], Kw(unit)))],
        };

        double Kw(Resource unit) => Math.Min(OutputKw(unit), StepUpKva(feeder, unit) ?? double.PositiveInfinity);

        double OutputKw(Resource unit) =>
            unit is Grid.Battery battery ? Battery.Of(battery).Possible(unit.RatedKw, hours)
            : FeederUnits.IsFirm(unit) ? unit.RatedKw
            : request.FeederUnits.WeatherKw(unit);
    }

    // Null unless all that a generator gives must pass through transformers.
    private static double? StepUpKva(Feeder feeder, Resource unit) =>
        unit is Generator
        && !feeder.Lines.Any(line => line.From.Bus == unit.Bus || line.To.Bus == unit.Bus)
        && !feeder.Loads.Any(load => load.Bus == unit.Bus)
        && feeder.Transformers.Where(bank => bank.Windings.Any(winding => winding.Bus == unit.Bus)).ToList()
            is [_, ..] banks
            ? banks.Sum(bank => bank.RatingKva)
            : null;
}
