using Stormline.Inputs;
using Stormline.Studies.Restoration.Dispatch;
using Stormline.Studies.Restoration.History;
using Stormline.Studies.Running;

namespace Stormline.Studies.Restoration.Backtest;

/// <summary>Every step of every policy and day, which is too much for the result itself.</summary>
internal static class BacktestTable
{
    private static readonly (string Name, Func<StepRecord, double> Value)[] Numbers =
    [
        ("step", step => step.Step),
        ("resilience", step => step.Resilience),
        ("load_kw", step => step.LoadKw),
        ("renewable_kw", step => step.RenewableKw),
        ("counted_on_kw", step => step.CountedOnKw),
        ("generator_kw", step => step.GeneratorKw),
        ("storage_kw", step => step.StorageKw),
        ("regulation_kw", step => step.RegulationKw),
        ("spillage_kw", step => step.SpillageKw),
        ("shortfall_kw", step => step.ShortfallKw),
        ("fuel_kwh", step => step.FuelKwh),
        ("stored_kwh", step => step.StoredKwh),
    ];

    public static OutputFile Of(IEnumerable<PlayedDay> played, OutputHistory history)
    {
        var rows = played.SelectMany(day => day.Steps, Row);
        return new("backtest.csv", CsvText.Write(["policy", "date", .. Numbers.Select(column => column.Name)], rows));

        object?[] Row(PlayedDay day, StepRecord step) =>
            [
                day.Policy.Name(),
                FormattableString.Invariant($"{history.Unseen[day.Day].Date:yyyy-MM-dd}"),
                .. Numbers.Select(column => Math.Round(column.Value(step), 3) + 0.0),
            ];
    }
}
