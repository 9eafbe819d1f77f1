namespace Stormline.Grid.OpenDss;

/// <summary>The options of <c>Set</c> that scale or dispatch every load and unit.</summary>
internal sealed class LoadLevel(Dictionary<string, Property> options)
{
    private const int LastYear = 9999;

    public double LoadMultiplier => Option("loadmult")?.NotNegative() ?? 1;

    public double GeneratorMultiplier => Option("genmult")?.NotNegative() ?? 1;

    public int Year => Option("year")?.Integer(0, LastYear) ?? 0;

    /// <summary>For loads with no growth shape. Years 0 and 1 have them as they are written.</summary>
    public double Growth => Math.Pow(1 + (Option("%growth")?.Number() ?? 2.5) / 100, Math.Max(Year - 1, 0));

    public bool AllAreImpedances => Option("loadmodel")?.Choice("powerflow", "admittance") == "admittance";

    /// <summary>What a unit in this <c>dispmode</c> compares with its thresholds, if anything.</summary>
    public double? Signal(string? dispatchMode) =>
        dispatchMode switch
        {
            "loadlevel" => LoadMultiplier * Growth,
            "price" => Option("pricesignal")?.Number() ?? 25,
            _ => null,
        };

    /// <summary>A script often sets a level for its last run, which its reader may not expect in the feeder.</summary>
    public void WarnOfScaling()
    {
        if (LoadMultiplier != 1 && Option("loadmult") is { } multiplier)
        {
            multiplier.Statement.Warn($"LoadMult={multiplier.Text} is applied to the loads' kW and kvar.");
        }
    }

    private Property? Option(string name) => options.GetValueOrDefault(name);
}
