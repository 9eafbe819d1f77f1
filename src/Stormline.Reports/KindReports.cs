using Stormline.Reports.Design;
using Stormline.Reports.Impact;
using Stormline.Reports.Islanding;
using Stormline.Reports.Pickup;
using Stormline.Reports.Preparedness;
using Stormline.Reports.Restoration;
using Stormline.Reports.Smps;
using Stormline.Reports.Sweep;
using Stormline.Studies.Design;
using Stormline.Studies.Impact;
using Stormline.Studies.Islanding;
using Stormline.Studies.Pickup;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Restoration;
using Stormline.Studies.Results;
using Stormline.Studies.Running;
using Stormline.Studies.Smps;
using Stormline.Studies.Sweep;

namespace Stormline.Reports;

/// <summary>The report of every kind of study, one line each.</summary>
internal static class KindReports
{
    public static IReadOnlyList<OutputFile> Render(StudyResult result) =>
        result switch
        {
            DesignResult design => DesignReport.Render(design),
            PreparednessResult preparedness => PreparednessReport.Render(preparedness),
            ImpactResult impact => ImpactReport.Render(impact),
            IslandingResult islanding => IslandingReport.Render(islanding),
            PickupResult pickup => PickupReport.Render(pickup),
            RestorationResult restoration => RestorationReport.Render(restoration),
            SmpsResult smps => SmpsReport.Render(smps),
            SweepResult sweep => SweepReport.Render(sweep),
            _ => throw new NotSupportedException($"The kind '{result.Kind}' has no report."),
        };
}
