namespace Stormline.Grid;

/// <summary>An existing generator, PV system or battery.</summary>
internal abstract record Resource : Element
{
    public required Connection Connection { get; init; }

    /// <summary>The most that it can give, whatever it gives in the normal state.</summary>
    public required double RatedKw { get; init; }

    public required double RatedKva { get; init; }

    /// <summary>The output in the normal state. A battery that charges has a negative one.</summary>
    public required double Kw { get; init; }

    public required double Kvar { get; init; }

    /// <summary>
    /// Whether it can hold up an island's voltage: any generator, or an inverter in grid-forming mode.
    /// </summary>
    public required bool FormsGrid { get; init; }

    /// <summary>The yearly shape of its output, or else the daily one.</summary>
    public LoadShape? Shape { get; init; }

    public string Bus => Connection.Terminal.Bus;

    public Phases Phases => Connection.Terminal.Phases;
}

internal sealed record Generator : Resource;

internal sealed record PvSystem : Resource;

internal sealed record Battery(double RatedKwh, double StoredKwh) : Resource
{
    /// <summary>It does not discharge below this.</summary>
    public required double ReserveKwh { get; init; }

    public required double ChargeEfficiency { get; init; }

    public required double DischargeEfficiency { get; init; }
}
