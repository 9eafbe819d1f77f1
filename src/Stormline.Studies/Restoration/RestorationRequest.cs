using System.ComponentModel.DataAnnotations;
using Stormline.Studies.Equipment;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Restoration;

/// <summary>Which loads islanded microgrids can carry in each step of an outage.</summary>
internal sealed record RestorationRequest : StudyRequest
{
    public int Seed { get; init; } = 1;

    public required HistoryOptions History { get; init; }

    /// <summary>The time of day at which the outage begins.</summary>
    [RegularExpression(
        "([01]?[0-9]|2[0-3]):[0-5][0-9](:00)?",
        ErrorMessage = "Expected a time of day, such as \"07:00\"."
    )]
    public required string Start { get; init; }

    /// <summary>The zone of <see cref="Start"/>. Left out, it is the history's own clock.</summary>
    public string? TimeZone { get; init; }

    [Range(1, 168)]
    public required int Steps { get; init; }

    [Range(1 / 60.0, 24.0)]
    public double StepHours { get; init; } = 1;

    [Range(0.5, 0.999)]
    public double Confidence { get; init; } = 0.9;

    public bool Networked { get; init; } = true;

    public ResilienceMeasure Measure { get; init; } = ResilienceMeasure.WeightedHours;

    [MinLength(1)]
    public required IReadOnlyList<MicrogridOptions> Microgrids { get; init; }

    /// <summary>By name, what a load's kW is multiplied by in each step.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Profiles { get; init; } =
        new Dictionary<string, IReadOnlyList<double>>();

    public OperationOptions Operation { get; init; } = new();

    public ForecastOptions Forecast { get; init; } = new();

    public StepSolveOptions Solve { get; init; } = new();

    public BacktestOptions Backtest { get; init; } = new();

    /// <summary>When given, the study runs a real outage instead of a backtest.</summary>
    public LiveOptions? Live { get; init; }
}

internal enum ResilienceMeasure
{
    /// <summary>Weight times hours served.</summary>
    WeightedHours,

    /// <summary>Weight times kWh served.</summary>
    WeightedEnergy,
}

internal sealed record HistoryOptions
{
    public required string File { get; init; }

    /// <summary>Calendar days from the first row. Left out: three quarters of them, or all in a live study.</summary>
    [Range(1, 100_000)]
    public int? TrainingDays { get; init; }

    public string? TimeColumn { get; init; }

    /// <summary>How many periods make a day. Left out, the last period of most days says.</summary>
    [Range(1, 86_400)]
    public int? PeriodsPerDay { get; init; }

    /// <summary>The zone of times that have no offset.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Whether a row's time is the end of its interval, rather than the start.</summary>
    public bool TimesEndIntervals { get; init; }

    /// <summary>A gap up to this long is bridged by a straight line. A longer one costs its day.</summary>
    [Range(0.0, 24.0)]
    public double MaxGapHours { get; init; } = 2;

    /// <summary>For the units that have no rating of their own.</summary>
    [Positive]
    public double? ColumnRating { get; init; }
}

internal sealed record MicrogridOptions
{
    [MinLength(1)]
    public required string Name { get; init; }

    /// <summary>A table with the columns load, kw, weight, profile, critical, min_on_h and min_off_h.</summary>
    public string? Loads { get; init; }

    public IReadOnlyList<GeneratorOptions> Generators { get; init; } = [];

    public IReadOnlyList<StorageOptions> Storage { get; init; } = [];

    public IReadOnlyList<RenewableOptions> Renewables { get; init; } = [];
}

internal sealed record GeneratorOptions
{
    [MinLength(1)]
    public required string Name { get; init; }

    [NotNegative]
    public required double Kw { get; init; }

    /// <summary>What its fuel can still make.</summary>
    [NotNegative]
    public required double EnergyKwh { get; init; }

    /// <summary>The least output while it runs.</summary>
    [NotNegative]
    public double MinKw { get; init; }

    /// <summary>The most that its output changes in a step.</summary>
    [Positive]
    public double? RampKw { get; init; }

    /// <summary>Its present output, from which it ramps.</summary>
    [NotNegative]
    public double InitialKw { get; init; }
}

internal sealed record StorageOptions
{
    [MinLength(1)]
    public required string Name { get; init; }

    [NotNegative]
    public required double Kw { get; init; }

    [NotNegative]
    public required double Kwh { get; init; }

    [Range(0.0, 1.0)]
    public double Soc { get; init; } = 1;

    [Range(0.0, 1.0)]
    public double MinSoc { get; init; }

    /// <summary>Each way.</summary>
    [Range(0.1, 1.0)]
    public double Efficiency { get; init; } = Battery.UsualEfficiency;

    public Battery ToBattery() => new(Kw, Kwh, Soc * Kwh, Efficiency, Math.Min(MinSoc, Soc) * Kwh);
}

internal sealed record RenewableOptions
{
    [MinLength(1)]
    public required string Name { get; init; }

    [NotNegative]
    public required double Kw { get; init; }

    [MinLength(1)]
    public required string Column { get; init; }

    /// <summary>The column's value at full output. Left out, its greatest in the training days.</summary>
    [Positive]
    public double? ColumnRating { get; init; }
}

/// <summary>The rules that an operator switches loads by.</summary>
internal sealed record OperationOptions
{
    /// <summary>
    /// Loads of this weight or more are served while they can be, unless their table has the column critical. Left out,
    /// it is the greatest weight.
    /// </summary>
    [Positive]
    public double? CriticalWeight { get; init; }

    /// <summary>How long a load stays on once it is switched on.</summary>
    [Range(0.0, 10_000.0)]
    public double MinOnHours { get; init; } = 2;

    /// <summary>How long a load stays off once it is switched off or dropped.</summary>
    [Range(0.0, 10_000.0)]
    public double MinOffHours { get; init; } = 2;

    /// <summary>The price of dropping a load in mid-step, in hours of that load's service.</summary>
    [Range(0.0, 10_000.0)]
    public double DropPenaltyHours { get; init; }
}

/// <summary>What is left out here is chosen by cross-validation.</summary>
internal sealed record ForecastOptions
{
    [Range(1, 100)]
    public int? Components { get; init; }

    /// <summary>Added to each variance, with output as a share of the unit's rating.</summary>
    [Range(1e-9, 1.0)]
    public double? CovarianceFloor { get; init; }

    /// <summary>Whether to move each step's quantile to where it kept the promise on held-out days.</summary>
    public bool Calibrate { get; init; } = true;
}

/// <summary>When a plan is good enough, and how long the study may take.</summary>
internal sealed record StepSolveOptions
{
    [Range(0.0, 1.0)]
    public double Gap { get; init; } = 0.002;

    /// <summary>For the whole backtest. In a live study, for each instruction.</summary>
    [Range(0.1, 604_800.0)]
    public double TimeLimitSeconds { get; init; } = 600;

    /// <summary>For one island's plan in one step.</summary>
    [Range(0.1, 400.0)]
    public double StepSeconds { get; init; } = 10;
}

internal sealed record BacktestOptions
{
    [Range(1, 2_000)]
    public int Days { get; init; } = 12;

    [MinLength(1)]
    public IReadOnlyList<Policy> Policies { get; init; } = Enum.GetValues<Policy>();
}

internal sealed record LiveOptions
{
    /// <summary>How long after an instruction its observation may take. Left out, the step and five minutes.</summary>
    [Range(0.01, 10_080.0)]
    public double? WaitMinutes { get; init; }
}
