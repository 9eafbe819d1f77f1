using System.Globalization;
using Stormline.Reports.Pages;
using Stormline.Studies.Restoration;
using Stormline.Studies.Restoration.Dispatch;

namespace Stormline.Reports.Restoration;

/// <summary>The tables of a restoration study, for its page and its CSV files.</summary>
internal sealed class RestorationTables(RestorationResult result)
{
    private readonly Timeline timeline = Timeline.Of(result.Request);

    public static string StateOf(char letter) =>
        letter switch
        {
            StepRecord.Served => "served",
            StepRecord.Dropped => "dropped",
            _ => "off",
        };

    public ReportTable<KeyValuePair<string, PolicySummary>> Policies() =>
        ReportTable
            .Of(result.Policies)
            .Text("Policy", policy => policy.Key, "policy")
            .Number("Resilience", policy => policy.Value.Resilience, "resilience")
            .Number("Served, kWh", policy => policy.Value.ServedKwh, "served_kwh")
            .Number("Diesel, kWh", policy => policy.Value.GeneratorKwh, "generator_kwh")
            .Number("Regulation, kWh", policy => policy.Value.RegulationKwh, "regulation_kwh")
            .Number("Spillage, kWh", policy => policy.Value.SpillageKwh, "spillage_kwh")
            .Number("Shortfall, kWh", policy => policy.Value.ShortfallKwh, "shortfall_kwh")
            .Number("Steps below plan", policy => policy.Value.MissRate, "miss_rate", Words.Percent)
            .Number("Steps with a drop", policy => policy.Value.ShortfallRate, "shortfall_rate", Words.Percent)
            .Number("Net of drops", policy => policy.Value.Operation?.NetResilience, "net_resilience")
            .Number("Interruptions", policy => policy.Value.Operation?.Interruptions, "interruptions")
            .Number("Critical on", policy => policy.Value.Operation?.CriticalShare, "critical_share", Words.Percent);

    public ReportTable<CandidateSummary> Candidates() =>
        ReportTable
            .Of(result.Forecast.Candidates)
            .Number("Components", candidate => candidate.Components)
            .Number(
                "Covariance floor",
                candidate => candidate.CovarianceFloor,
                show: floor => floor.ToString("0.#########", CultureInfo.InvariantCulture)
            )
            .Number("Pinball loss, kW", candidate => candidate.LossKw)
            .Number("Misses before calibration", candidate => candidate.UncalibratedMissRate, show: Words.Percent);

    public ReportTable<StepRecord> Steps() =>
        ReportTable
            .Of(result.Outage.Steps)
            .Number("Step", step => step.Step, "step")
            .Text("From", step => timeline.Clock(step.Step - 1), "start")
            .Number("Load, kW", step => step.LoadKw, "load_kw")
            .Number("Counted on, kW", step => step.CountedOnKw, "counted_on_kw")
            .Number("Wind and sun, kW", step => step.RenewableKw, "renewable_kw")
            .Number("Diesel, kW", step => step.GeneratorKw, "generator_kw")
            .Number("Batteries, kW", step => step.StorageKw, "storage_kw")
            .Number("Regulation, kW", step => step.RegulationKw, "regulation_kw")
            .Number("Spillage, kW", step => step.SpillageKw, "spillage_kw")
            .Number("Shortfall, kW", step => step.ShortfallKw, "shortfall_kw")
            .Number("Fuel left, kWh", step => step.FuelKwh, "fuel_kwh")
            .Number("Stored, kWh", step => step.StoredKwh, "stored_kwh");

    public ReportTable<(ShownLoad Load, int Step, char Letter)> Loads() =>
        ReportTable
            .Of(
                result.Outage.Loads.SelectMany(
                    (load, index) =>
                        result.Outage.Steps.Select(step => (Load: load, step.Step, Letter: step.Loads[index]))
                )
            )
            .Text("microgrid", row => row.Load.Microgrid)
            .Text("load", row => row.Load.Name)
            .Number("weight", row => row.Load.Weight)
            .Number("step", row => row.Step)
            .Text("state", row => StateOf(row.Letter));
}
