namespace Stormline.Grid;

/// <summary>What was read, in counts and totals. The names are fields of <c>stormline feeder --json</c>.</summary>
internal sealed class FeederSummary(Feeder feeder)
{
    private const double FeetPerMile = 5280;

    public string Name => feeder.Name;

    public int Buses => feeder.Buses.Count;

    /// <summary>With the switches and ties.</summary>
    public int Lines => feeder.Lines.Count;

    /// <summary>The lines that are, or have, a switch.</summary>
    public int Switches => feeder.Lines.Count(line => line.CanSwitch);

    public int Ties => feeder.Lines.Count(line => line.IsOpen);

    public int Loads => feeder.Loads.Count;

    public double TotalKw => Math.Round(feeder.TotalKw, 3);

    public double TotalKvar => Math.Round(feeder.TotalKvar, 3);

    public int Transformers => feeder.Transformers.Count;

    public int Regulators => feeder.Regulators.Count;

    public int Capacitors => feeder.Capacitors.Count;

    public int Generators => feeder.Generators.Count;

    public int PvSystems => feeder.PvSystems.Count;

    public int Batteries => feeder.Batteries.Count;

    public double OverheadFt => LengthFt(LineKind.Overhead);

    public double OverheadMiles => Math.Round(OverheadFt / FeetPerMile, 3);

    public required int Poles { get; init; }

    public required long Customers { get; init; }

    /// <summary>Whether those of some loads are estimated from their kW.</summary>
    public required bool CustomersEstimated { get; init; }

    public double CableFt => LengthFt(LineKind.Cable);

    public double SecondaryFt => LengthFt(LineKind.Secondary);

    public double TransmissionFt => LengthFt(LineKind.Transmission);

    public IReadOnlyList<double> BaseKv =>
        [.. feeder.Buses.Select(bus => Math.Round(bus.BaseKv, 3)).Distinct().OrderDescending()];

    public int BusesWithCoordinates => feeder.Buses.Count(bus => bus.Position is not null);

    public IReadOnlyList<string> Warnings => feeder.Warnings;

    private double LengthFt(LineKind kind) =>
        Math.Round(feeder.Lines.Where(line => line.Kind == kind).Sum(line => line.LengthFt), 1);
}
