namespace Stormline.Grid.OpenDss;

/// <summary>
/// The command <c>AllocateLoads</c>: scales the loads that are sized by transformer kVA or by kWh, until the currents
/// at the energy meters are their stated peaks.
/// </summary>
internal static class LoadAllocation
{
    private const int MostRounds = 20;
    private const double Tolerance = 1e-4;
    private const double DefaultPeakAmps = 400;

    public static Feeder Apply(Feeder feeder, Circuit circuit, Statement command)
    {
        foreach (var sensor in circuit.All(DssClass.All["Sensor"]))
        {
            sensor.Warn($"{sensor} is not used in allocating loads.");
        }

        var meters = circuit
            .All(DssClass.EnergyMeter)
            .Where(meter => meter.IsEnabled)
            .Select(meter => ReadMeter(meter, feeder, circuit))
            .OfType<Meter>()
            .OrderBy(meter => meter.Loads.Count)
            .ToList();

        // A load belongs to the nearest meter above it.
        var owners = feeder
            .Loads.Where(load => load.IsAllocated)
            .Select(load => (load.Name, Meter: meters.Find(meter => meter.Loads.Contains(load.Name))))
            .Where(each => each.Meter is not null)
            .ToDictionary(each => each.Name, each => each.Meter!);
        for (var round = 0; round < MostRounds; round++)
        {
            var (network, converged, _) = PowerFlow.Settle(feeder);
            if (!converged)
            {
                break;
            }

            var flows = owners.Values.Distinct().ToDictionary(meter => meter, meter => meter.Ratios(network));
            var ratios = owners.ToDictionary(
                each => each.Key,
                each => each.Value.RatioFor(each.Key, flows[each.Value])
            );
            if (ratios.Values.All(ratio => Math.Abs(ratio - 1) < Tolerance))
            {
                command.Warn($"AllocateLoads has scaled {owners.Count} loads to the peak currents of their meters.");
                return feeder;
            }

            var scaled = feeder.Loads.Select(load => load.Scaled(ratios.GetValueOrDefault(load.Name, 1)));
            feeder = feeder with { Loads = new(scaled) };
        }

        command.Warn(
            $"AllocateLoads has scaled {owners.Count} loads, but did not reach the peak currents of their meters."
        );
        return feeder;
    }

    private static Meter? ReadMeter(DssObject meter, Feeder feeder, Circuit circuit)
    {
        var element = meter.Required("element");
        var metered = circuit.Get(element.Text, element.Statement);
        if (metered.Class != DssClass.Line || feeder.Lines[metered.Name] is not { IsOpen: false } line)
        {
            meter.Warn($"{meter} is not on a closed line, so no loads are allocated to it.");
            return null;
        }

        // The loads that a conductor feeds are those that go dark without it.
        var normal = new Energised(feeder);
        var loadsByConductor = line.From.Nodes.Select(
            (_, conductor) =>
            {
                var cut = line with { OpenConductors = [conductor] };
                var without = new Energised(
                    feeder with
                    {
                        Lines = new(feeder.Lines.Select(each => each.Name == line.Name ? cut : each)),
                    }
                );
                return feeder
                    .Loads.Where(load => normal.Has(load.Connection.Terminal) && !without.Has(load.Connection.Terminal))
                    .Select(load => load.Name)
                    .ToHashSet();
            }
        );
        return new Meter(line, meter["peakcurrent"]?.Numbers() ?? [], [.. loadsByConductor]);
    }

    private sealed class Meter(Line line, double[] peakAmps, HashSet<string>[] loadsByConductor)
    {
        public HashSet<string> Loads { get; } = [.. loadsByConductor.SelectMany(loads => loads)];

        /// <summary>The peak over the present current, for each conductor.</summary>
        public double[] Ratios(Network network) =>
            [
                .. network
                    .Flows(line)
                    .Take(loadsByConductor.Length)
                    .Select(
                        (flow, i) =>
                            flow.Amps.Magnitude > 0
                                ? (i < peakAmps.Length ? peakAmps[i] : DefaultPeakAmps) / flow.Amps.Magnitude
                                : 1
                    ),
            ];

        public double RatioFor(string load, double[] ratios) =>
            ratios.Where((_, i) => loadsByConductor[i].Contains(load)).Average();
    }
}
