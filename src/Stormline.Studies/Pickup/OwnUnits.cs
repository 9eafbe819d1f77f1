using Stormline.Grid;
using Stormline.Studies.Equipment;
using Stormline.Studies.Pickup.Model;
using Battery = Stormline.Studies.Equipment.Battery;

namespace Stormline.Studies.Pickup;

/// <summary>Writes the feeder file's generators, storage and PV into a request, after the request's own.</summary>
internal sealed class OwnUnits
{
    // A generator keeps some of its kVA for kvar.
    private const double HighestPowerFactor = 0.95;

    // An island takes no more of the file's PV than this share of its load, nor more than leaves its step's allowance
    // this many standard deviations of the PV's error.
    private const double MostSolarShare = 0.5;
    private const double SolarDeviations = 4;

    // As a substation does, a unit holds the voltage near the upper limit, to leave room for the drop.
    // One at low voltage has the drop in its step-up transformer to cover too.
    private const double HeadroomPu = 0.02;
    private const double LowVoltageHeadroomPu = 0.005;
    private const double UsualMaxPu = 1.05;

    private readonly PickupRequest request;
    private readonly Dictionary<string, Resource> byName = new(StringComparer.OrdinalIgnoreCase);

    public OwnUnits(PickupRequest request, List<Resource> units)
    {
        this.request = request;
        var listed = request.Units().Select(unit => unit.Rating.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var unit in units)
        {
            // OpenDSS lets units of different classes share a name.
            var isTaken = listed.Contains(unit.Name) || byName.ContainsKey(unit.Name);
            byName[isTaken ? $"{unit.Name} ({unit.GetType().Name})" : unit.Name] = unit;
        }
    }

    /// <summary>The file's units that the request does not describe anew.</summary>
    public static List<Resource> Unlisted(PickupRequest request, Feeder feeder, List<string> warnings) =>
        request.FeederUnits.Of(feeder, request.Units().Select(each => Listed(each.Rating)), warnings);

    /// <summary>The request with these units in it. Their PV gives all that it can.</summary>
    public PickupRequest Added()
    {
        var units = byName.Select(unit => Describe(unit.Key, unit.Value)).ToList();
        return request with
        {
            Generators = [.. request.Generators, .. units.OfType<PickupGenerator>()],
            Storage = [.. request.Storage, .. units.OfType<PickupBattery>()],
            Solar = [.. request.Solar, .. units.OfType<PickupRenewable>()],
        };
    }

    public bool Has(Unit unit) => byName.ContainsKey(unit.Rating.Name);

    /// <summary>Gives the file's units the voltage and the PV output that suit their islands.</summary>
    public PickupCase SetForIslands(PickupCase study, List<string> warnings)
    {
        var units = study.Units.ToArray();
        foreach (var island in study.Layout.Islands)
        {
            if (island.Former is { } former && units[former] is { Rating: PickupFirmUnit rating } unit && Has(unit))
            {
                units[former] = unit with { Rating = rating with { VoltagePu = SetPointPu(study, island) } };
            }

            HoldSolarDown(study, island, units, warnings);
        }

        request.FeederUnits.Warn(
            warnings,
            ResourcesOf(study.Layout.Islands.SelectMany(island => island.Units)),
            ResourcesOf(study.Layout.Islands.Select(island => island.Former!.Value))
        );
        var ratings = Array.ConvertAll(units, unit => unit.Rating);
        var filled = study.Request with
        {
            Generators = [.. ratings.OfType<PickupGenerator>()],
            Storage = [.. ratings.OfType<PickupBattery>()],
            Solar = [.. ratings.OfType<PickupRenewable>().Skip(request.Wind.Count)],
        };
        return study with { Units = units, Request = filled };

        IEnumerable<Resource> ResourcesOf(IEnumerable<int> places) =>
            places.Select(unit => units[unit]).Where(Has).Select(unit => byName[unit.Rating.Name]);
    }

    private static (string Name, Func<Resource, bool> MayBe) Listed(PickupUnit given)
    {
        return (given.Name, unit => given.Bus.Equals(unit.Bus, StringComparison.OrdinalIgnoreCase) && IsAlike(unit));

        bool IsAlike(Resource unit) =>
            given switch
            {
                PickupGenerator => unit is Generator,
                PickupBattery => unit is Grid.Battery,
                _ => unit is PvSystem or Generator,
            };
    }

    // A transformer whose ratio raises the voltage uses up some of the room.
    private double SetPointPu(PickupCase study, Area island)
    {
        var twigs = new AreaTree(study, island).Twigs;
        var rises = new double[twigs.Length];
        foreach (var (place, twig) in twigs.Index().Skip(1))
        {
            rises[place] = rises[twig.Parent] + (twig.Direction * study.Network.Branches[twig.Branch].FixedRise);
        }

        var bus = study.Feeder.Buses[study.Radial.Nodes[twigs[0].Node].Bus];
        var headroomPu = (bus.IsLowVoltage ? LowVoltageHeadroomPu : HeadroomPu) + (rises.Max() / 2);
        return InRange(Math.Round(Math.Min(request.Voltage.MaxPu, UsualMaxPu) - headroomPu, 3));
    }

    private double InRange(double pu) => Math.Max(request.Voltage.MinPu, Math.Min(pu, request.Voltage.MaxPu));

    // An inverter connects only to a steady grid, so it gives nothing in the first step. After that the island's PV
    // rises by no more than a step's allowance.
    private void HoldSolarDown(PickupCase study, Area island, Unit[] units, List<string> warnings)
    {
        var own = island.Units.Where(unit => units[unit].Rating is PickupRenewable && Has(units[unit])).ToList();
        var sunKw = own.Sum(unit => ((PickupRenewable)units[unit].Rating).ForecastKw[0]);
        var allowanceKw = study.FirmAllowanceKw(island);
        var mostKw = Math.Min(
            Math.Min(sunKw, MostSolarShare * island.Loads.Sum(load => study.Radial.Loads[load].Kw)),
            allowanceKw / (SolarDeviations * request.ForecastError.Solar)
        );
        foreach (var unit in own.Where(_ => sunKw > 0))
        {
            var rating = (PickupRenewable)units[unit].Rating;
            var forecastKw = rating.ForecastKw.Select(
                (kw, step) => Math.Floor(1000 * kw * Math.Min(mostKw, step * allowanceKw) / sunKw) / 1000
            );
            units[unit] = units[unit] with { Rating = rating with { ForecastKw = [.. forecastKw] } };
        }

        if (mostKw < sunKw)
        {
            var former = units[island.Former!.Value].Rating.Name;
            warnings.Add(
                FormattableString.Invariant($"The island of '{former}' can bear {mostKw:#,0} of the {sunKw:#,0} kW ")
                    + "of the feeder file's PV. The plan holds the PV down to that."
            );
        }
    }

    private PickupUnit Describe(string name, Resource unit)
    {
        if (unit is Grid.Battery own && Battery.Of(own) is var battery)
        {
            return new PickupBattery
            {
                Name = name,
                Bus = unit.Bus,
                Kw = battery.Kw,
                Kwh = battery.Kwh - battery.ReserveKwh,
                Soc = (battery.StartKwh - battery.ReserveKwh) / (battery.Kwh - battery.ReserveKwh),
                Efficiency = Math.Min(battery.Efficiency, battery.ChargeEfficiency),
                VoltagePu = InRange(1),
                FormsGrid = request.FeederUnits.CanForm(unit),
            };
        }

        var kw = Math.Min(unit.RatedKw, HighestPowerFactor * unit.RatedKva);
        return FeederUnits.IsFirm(unit)
            ? new PickupGenerator
            {
                Name = name,
                Bus = unit.Bus,
                Kw = kw,
                Kvar = Math.Sqrt((unit.RatedKva * unit.RatedKva) - (kw * kw)),
                RampKw = kw,
                VoltagePu = InRange(1),
            }
            : new PickupRenewable
            {
                Name = name,
                Bus = unit.Bus,
                Kw = unit.RatedKw,
                Kvar = 0,
                ForecastKw = [.. Enumerable.Repeat(request.FeederUnits.WeatherKw(unit), request.Steps)],
            };
    }
}
