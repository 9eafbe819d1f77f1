namespace Stormline.Studies.Networks;

/// <summary>Each load's demand at one moment.</summary>
/// <param name="PeakKw">By load, at level 1.</param>
internal readonly record struct Demand(double[] PeakKw, double[] PeakKvar, double Level)
{
    public static Demand Nominal(RadialNetwork network) =>
        new([.. network.Loads.Select(load => load.Kw)], [.. network.Loads.Select(load => load.Kvar)], 1);

    public double TotalKw => Level * PeakKw.Sum();

    public double Kw(int load) => Level * PeakKw[load];

    public double Kvar(int load) => Level * PeakKvar[load];
}
