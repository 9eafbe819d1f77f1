using System.Numerics;

namespace Stormline.Grid;

/// <summary>How a load follows its voltage. The numbers are those of OpenDSS.</summary>
internal enum LoadModel
{
    ConstantPower = 1,
    ConstantImpedance = 2,
    ConstantKwQuadraticKvar = 3,
    Exponential = 4,
    ConstantCurrent = 5,
    ConstantKwFixedKvar = 6,
    ConstantKwFixedReactance = 7,
    Zip = 8,
}

internal static class LoadModels
{
    extension(LoadModel model)
    {
        /// <summary>Whether the circuit's multipliers leave its kvar alone.</summary>
        public bool FixesKvar => model is LoadModel.ConstantKwFixedKvar or LoadModel.ConstantKwFixedReactance;
    }
}

/// <summary>Multipliers of an element's kW at even intervals.</summary>
internal sealed record LoadShape(double IntervalHours, IReadOnlyList<double> Multipliers) : Element
{
    /// <summary>The mean multiplier in an hour, counted from 0. The shape repeats.</summary>
    public double MeanInHour(int hour)
    {
        // Both are in intervals. One that lies partly in the hour counts for that part.
        var (start, length) = (
            hour / IntervalHours % Multipliers.Count,
            Math.Min(1 / IntervalHours, Multipliers.Count)
        );
        double Share(int interval) => (Math.Min(start + length, interval + 1) - Math.Max(start, interval)) / length;

        return Enumerable
            .Range((int)start, (int)Math.Ceiling(start + length) - (int)start)
            .Sum(interval => Share(interval) * Multipliers[interval % Multipliers.Count]);
    }
}

/// <summary>A load, with its kW and kvar at rated voltage for all phases together.</summary>
internal sealed record Load(Connection Connection, double Kw, double Kvar) : Element
{
    public LoadModel Model { get; init; } = LoadModel.ConstantPower;

    /// <summary>
    /// The model holds between this voltage and <see cref="MaxPu"/>; outside, the load is an impedance.
    /// </summary>
    public double MinPu { get; init; } = 0.95;

    public double MaxPu { get; init; } = 1.05;

    /// <summary>Below this voltage, the impedance is the one that draws the rated power at rated voltage.</summary>
    public double LowPu { get; init; } = 0.5;

    /// <summary>The powers of the voltage in the exponential model.</summary>
    public (double Kw, double Kvar) Exponents { get; init; } = (1, 2);

    /// <summary>
    /// The impedance, current and power shares of kW, then of kvar, then the voltage at which it drops out.
    /// </summary>
    public IReadOnlyList<double> Zip { get; init; } = [];

    /// <summary>From the neutral of a wye to ground, or null if nothing but the bus grounds it.</summary>
    public Complex? GroundingOhms { get; init; }

    /// <summary>Whether its size is an estimate from a transformer or a bill, which a meter's peak may scale.</summary>
    public bool IsAllocated { get; init; }

    /// <summary>The customers that it stands for, if the file says.</summary>
    public double? Customers { get; init; }

    /// <summary>The yearly shape, or else the daily one.</summary>
    public LoadShape? Shape { get; init; }

    public string Bus => Connection.Terminal.Bus;

    public Phases Phases => Connection.Terminal.Phases;

    public Load Scaled(double multiplier) => this with { Kw = Kw * multiplier, Kvar = Kvar * multiplier };
}
