using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Islanding.Model;

/// <summary>Reads the buses, lines and switches that are typed into a request.</summary>
internal static class TypedNetwork
{
    public static Microgrid Read(IslandingRequest request, InputErrors errors)
    {
        if (request.Buses.Count == 0)
        {
            // The list may be empty only because it had a fault.
            errors.ThrowIfAny();
            throw new InputException(
                "$.buses",
                "Give the network as buses, lines and switches, or name an OpenDSS feeder."
            );
        }

        if (request.Loads.Priorities is not null || request.Coordinates is not null)
        {
            errors.Add(
                request.Coordinates is null ? "$.loads.priorities" : "$.coordinates",
                "This goes with a feeder. A typed bus has its own weights, x and y."
            );
        }

        if (request.IslandAt.Count > 0)
        {
            errors.Add("$.islandAt", "This goes with a feeder. A typed network is the microgrid itself.");
        }

        NameIndex.RefuseRepeats(request.Buses.Select(bus => bus.Name), "$.buses", errors);
        var buses = new NameIndex("bus", [.. request.Buses.Select(bus => bus.Name)]);
        int Bus(string? name, string place)
        {
            if (name is null)
            {
                errors.Add(place, "This field is required.");
            }

            return name is null ? 0 : buses.Find(name, place, errors) ?? 0;
        }

        var lines = request.Lines.Select(
            (line, index) =>
                new Link(
                    line.Name ?? $"{line.From}-{line.To}",
                    Bus(line.From, $"$.lines[{index}].from"),
                    Bus(line.To, $"$.lines[{index}].to"),
                    $"$.lines[{index}]"
                )
        );
        var switches = request.Switches.Select(
            (given, index) =>
            {
                var place = $"$.switches[{index}]";
                if (given.Line is not null || given.At is not null)
                {
                    errors.Add(
                        place,
                        "The fields line and at go with a feeder. Between typed buses a switch has from and to."
                    );
                }

                var (from, to) = (Bus(given.From, $"{place}.from"), Bus(given.To, $"{place}.to"));
                var name = given.Name ?? $"{given.From}-{given.To}";
                return new GridSwitch(
                    name,
                    from,
                    to,
                    place,
                    given.Closed ?? true,
                    given.Cost ?? request.SwitchCost,
                    given.Locked,
                    Phases.All
                );
            }
        );
        return new Microgrid(
            [
                .. request.Buses.Select(bus => new BusOutline(
                    bus.Name,
                    bus.X,
                    bus.Y,
                    bus.CriticalKw + bus.NoncriticalKw,
                    Priority(bus)
                )),
            ],
            [.. request.Buses.Select(_ => Phases.All)],
            [.. lines],
            [.. switches],
            [.. request.Buses.SelectMany(LoadsOf).Where(load => load.Kw > 0)]
        );
    }

    private static double Priority(TypedBus bus) =>
        LoadsOf(bus, 0).Where(load => load.Kw > 0).Select(load => load.Weight).DefaultIfEmpty().Max();

    private static IEnumerable<WeightedLoad> LoadsOf(TypedBus bus, int index) =>
        [
            new($"{bus.Name} critical", index, bus.CriticalKw, bus.CriticalWeight, Critical: true),
            new($"{bus.Name} noncritical", index, bus.NoncriticalKw, bus.NoncriticalWeight, Critical: false),
        ];
}
