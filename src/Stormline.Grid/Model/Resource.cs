namespace Stormline.Grid;

/// <summary>An existing generator, PV system or battery.</summary>
internal abstract record Resource : Element
{
    public required Connection Connection { get; init; }

    /// <summary>The most that it can give, whatever it gives in the normal state.</summary>
    public required double RatedKw { get; init; }

    public required double RatedKva { get; init; }

    /// <summary>The output in the normal state. A battery that charges or idles has a negative one.</summary>
    public required double Kw { get; init; }

    public required double Kvar { get; init; }

    public VoltageResponse Response { get; init; } = VoltageResponse.Usual;

    /// <summary>
    /// Whether it can hold up an island's voltage: any generator, or an inverter in grid-forming mode.
    /// </summary>
    public required bool FormsGrid { get; init; }

    /// <summary>The yearly shape of its output, or else the daily one.</summary>
    public LoadShape? Shape { get; init; }

    public string Bus => Connection.Terminal.Bus;

    public Phases Phases => Connection.Terminal.Phases;
}

/// <summary>How a unit's output follows its voltage.</summary>
internal sealed record VoltageResponse
{
    public static readonly VoltageResponse Usual = new();

    public LoadModel Model { get; init; } = LoadModel.ConstantPower;

    /// <summary>The model holds from this voltage to <see cref="MaxPu"/>; outside, the unit is an impedance.</summary>
    public double MinPu { get; init; } = 0.9;

    public double MaxPu { get; init; } = 1.1;

    /// <summary>Below <see cref="MinPu"/>, it keeps the current that it has there.</summary>
    public bool LimitsCurrent { get; init; }

    /// <summary>With three phases, its currents are of positive sequence only.</summary>
    public bool IsBalanced { get; init; }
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
