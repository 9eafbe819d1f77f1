using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;
using Stormline.Studies.Networks;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms;
using Stormline.Studies.Storms.Planning;
using Stormline.Studies.Storms.Repairs;

namespace Stormline.Studies.Preparedness.Request;

/// <summary>Where to stage mobile units, fuel and crews before a storm.</summary>
internal sealed record PreparednessRequest : StormRequest
{
    /// <summary>The forecast to sample storms from, or a damage file.</summary>
    public ForecastOptions Scenarios { get; init; } = new();

    public SubstationOutage? SubstationOutage { get; init; }

    /// <summary>Losses count from the start of the storm to this hour. When left out, it covers the repairs.</summary>
    [Range(0.05, Horizon.MostHours)]
    public double? HorizonHours { get; init; }

    public DesignStart? Design { get; init; }

    /// <summary>Switches that the feeder file does not have.</summary>
    public IReadOnlyList<NewSwitch> Switches { get; init; } = [];

    /// <summary>Generators that are already on the feeder.</summary>
    public IReadOnlyList<FixedGenerator> Generators { get; init; } = [];

    /// <summary>Batteries that are already on the feeder.</summary>
    public IReadOnlyList<FixedStorage> Storage { get; init; } = [];

    public IReadOnlyList<SolarPlant> Solar { get; init; } = [];

    /// <summary>The units that can be staged, and where.</summary>
    public MobileFleet Mobile { get; init; } = new();

    public FuelOptions Fuel { get; init; } = new();

    public CrewOptions Crews { get; init; } = new();

    public PreparednessCosts Costs { get; init; } = new();

    public ComparisonOptions Validation { get; init; } = new();

    /// <summary>The plan that <c>evaluate</c> scores. The other methods start from it.</summary>
    public StagingPlan? Plan { get; init; }

    public override StormAims Aims()
    {
        var compares = Validation.Alphas.Count > 0;
        var alphas = Validation.Alphas.Concat(compares ? [0] : []).Order().Prepend(Risk.Alpha).Distinct();
        return new StormAims(Solve, [.. alphas], compares, Validation.FreshStorms);
    }
}

/// <summary>A time in which the substation has no supply, in every scenario.</summary>
internal sealed record SubstationOutage
{
    [Range(0.0, 2000.0)]
    public double FromHour { get; init; }

    [Range(0.0, 100_000.0)]
    public required double Hours { get; init; }
}

/// <summary>What a design study bought, which is then on the feeder.</summary>
internal sealed record DesignStart
{
    /// <summary>That study's <c>result.json</c>.</summary>
    public required string Result { get; init; }

    /// <summary>What each of its generators has on site.</summary>
    [NotNegative]
    public double FuelLitres { get; init; }

    /// <summary>Of each of its generators. A day at full output when left out.</summary>
    [NotNegative]
    public double? TankLitres { get; init; }
}

internal sealed record FuelOptions
{
    /// <summary>The most that can be delivered in all. No limit when left out.</summary>
    [NotNegative]
    public double? AvailableLitres { get; init; }

    /// <summary>What a running generator burns for each kW of its rating, whatever it makes.</summary>
    [Range(0.0, 10.0)]
    public double LitresPerRatedKwHour { get; init; } = 0.08145;

    /// <summary>What a generator burns on top of that for each kWh that it makes.</summary>
    [Range(0.001, 10.0)]
    public double LitresPerKwh { get; init; } = 0.246;
}

/// <summary>The utility's own crews cost nothing to stage.</summary>
internal sealed record CrewOptions : RepairCrews
{
    /// <summary>All crews, the utility's own included. Only those when left out.</summary>
    [Range(0, MostCrews)]
    public int? Available { get; init; }

    /// <summary>A crew repairs only in its own region. The feeder is one region when left out.</summary>
    public IReadOnlyList<CrewRegion> Regions { get; init; } = [];

    /// <summary>With <see cref="RepairCrews.Own"/> filled in: by the customers, or 1 beside a damage file.</summary>
    /// <param name="written">The field as the request has it.</param>
    public CrewOptions Filled(JsonNode? written, bool isSampled, RadialNetwork network)
    {
        var crews = isSampled ? this : (CrewOptions)ForDamageFile(written);
        var byRate = isSampled || written?["perThousandCustomers"] is not null ? crews.CountFor(network) : 1;
        return crews with { Own = Own ?? (int)Math.Clamp(Math.Round(byRate), 1, Math.Max(1, Available ?? MostCrews)) };
    }
}

/// <summary>The part of the normal tree below <see cref="Root"/>, less the regions below it.</summary>
internal sealed record CrewRegion
{
    public required string Name { get; init; }

    /// <summary>The bus at which the region starts.</summary>
    public required string Root { get; init; }

    /// <summary>The fewest crews to stage there.</summary>
    [Range(0, RepairCrews.MostCrews)]
    public int Min { get; init; }

    /// <summary>The most crews to stage there.</summary>
    [Range(0, RepairCrews.MostCrews)]
    public int? Max { get; init; }
}

/// <summary>Prices in dollars.</summary>
internal sealed record PreparednessCosts
{
    /// <summary>Multiplied by the load's priority.</summary>
    [Range(0.0, 1e7, ErrorMessage = "Must be from 0 to 1e7. Beyond that the solvers lose sight of all other costs.")]
    public double ShedPerKwh { get; init; } = 14;

    /// <summary>For each crew beyond the utility's own.</summary>
    [NotNegative]
    public double Crew { get; init; } = 4_285;

    [NotNegative]
    public double FuelDeliveredPerLitre { get; init; } = 4;

    [NotNegative]
    public double FuelBurntPerLitre { get; init; } = 1;

    /// <summary>For each damaged line, until it is repaired.</summary>
    [NotNegative]
    public double LineOutPerHour { get; init; } = 225;

    [NotNegative]
    public double SwitchOperation { get; init; } = 8;
}

/// <summary>Checks of the plan on storms that it was not made for, and against plans for other risk levels.</summary>
internal sealed record ComparisonOptions
{
    /// <summary>How many new storms to run the plan through. 0 leaves the check out.</summary>
    [Range(0, 100_000)]
    public int FreshStorms { get; init; } = 100;

    /// <summary>Each is solved as the study is. With any, 0 and the study's own are compared too.</summary>
    [MaxLength(12)]
    public IReadOnlyList<double> Alphas { get; init; } = [];
}
