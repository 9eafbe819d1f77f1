namespace Stormline.Studies.Restoration.Dispatch;

/// <summary>
/// What shares one power balance: a stand-alone microgrid, or all the networked ones. Its loads, generators and
/// batteries hold their present state.
/// </summary>
/// <param name="UnitKw">The rating of each renewable unit of the study, or 0 for one that is in another island.</param>
internal sealed record Island(
    IReadOnlyList<WholeLoad> Loads,
    IReadOnlyList<GeneratorOptions> Generators,
    IReadOnlyList<StorageOptions> Storage,
    double[] UnitKw
)
{
    /// <summary>Of a load, or an output that must be given. Beyond it, the solver's answers fail.</summary>
    public const double LargestKw = 1e8;

    public double RenewableKw(IEnumerable<double> unitShares) =>
        UnitKw.Zip(unitShares, (kw, share) => kw * share).Sum();

    /// <summary>The ratings of the generators and batteries.</summary>
    public double FirmKw() => Generators.Sum(generator => generator.Kw) + Storage.Sum(storage => storage.Kw);

    /// <summary>What the fuel and the stored energy can give.</summary>
    public double FirmKwh() =>
        Generators.Sum(generator => generator.EnergyKwh) + Storage.Sum(storage => storage.ToBattery().UsableKwh);

    public double LoadKw(bool[] served, int step) =>
        Loads.Where((_, index) => served[index]).Sum(load => load.Kw[step]);
}

/// <summary>What an island does in one step, in the order of its lists.</summary>
/// <param name="StorageKw">Negative while charging.</param>
internal sealed record Setpoints(bool[] Served, double[] GeneratorKw, double[] StorageKw);

/// <summary>What a plan counts on from an island's renewables, for the rest of the outage.</summary>
/// <param name="PowerKw">In each step to come.</param>
/// <param name="EnergyKwh">In all of them together.</param>
internal sealed record Outlook(double[] PowerKw, double EnergyKwh)
{
    /// <summary>In each step to come, what the critical loads' reserve of fuel counts on. Null keeps none.</summary>
    public double[]? LowKw { get; init; }

    /// <summary>What comes in the first step often enough to pay for a drop. Null where the promise is safer.</summary>
    public double? SafeKw { get; init; }
}
