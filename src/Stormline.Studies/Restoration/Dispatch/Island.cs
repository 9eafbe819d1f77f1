namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>A load that is served whole or not at all.</summary>
/// <param name="Kw">In each step.</param>
/// <param name="Worth">What serving it adds to resilience, in each step.</param>
internal sealed record WholeLoad(string Name, string Microgrid, double Weight, double[] Kw, double[] Worth);

/// <summary>
/// What shares one power balance: a stand-alone microgrid, or all the networked ones. Its generators and batteries hold
/// their present fuel, output and charge.
/// </summary>
/// <param name="UnitKw">The rating of each renewable unit of the study, or 0 for one that is in another island.</param>
internal sealed record Island(
    IReadOnlyList<WholeLoad> Loads,
    IReadOnlyList<GeneratorOptions> Generators,
    IReadOnlyList<StorageOptions> Storage,
    double[] UnitKw
)
{
    public double RenewableKw(IEnumerable<double> unitShares) =>
        UnitKw.Zip(unitShares, (kw, share) => kw * share).Sum();

    public double LoadKw(bool[] served, int step) =>
        Loads.Where((_, index) => served[index]).Sum(load => load.Kw[step]);
}

/// <summary>What an island does in one step, in the order of its lists.</summary>
/// <param name="StorageKw">Negative while charging.</param>
internal sealed record Setpoints(bool[] Served, double[] GeneratorKw, double[] StorageKw);

/// <summary>What a plan counts on from an island's renewables, for the rest of the outage.</summary>
/// <param name="PowerKw">In each step to come.</param>
/// <param name="EnergyKwh">In all of them together.</param>
internal sealed record Outlook(double[] PowerKw, double EnergyKwh);
