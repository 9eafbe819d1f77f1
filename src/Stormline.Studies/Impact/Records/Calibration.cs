using System.Text.Json;
using Stormline.Studies.Running;
using Stormline.Studies.Storms.Repairs;

namespace Stormline.Studies.Impact.Records;

/// <summary>The fields that a calibration sets, of <c>poles.treeFalls</c> and <c>crews</c>.</summary>
internal sealed record FittedValues(double MedianMph, double SeveritySpread, double PerThousandCustomers)
{
    /// <summary>A number of crews that the request fixes is kept.</summary>
    public RepairCrews Applied(RepairCrews crews) => crews with { PerThousandCustomers = PerThousandCustomers };
}

/// <summary>What was fitted to the record, and how well it does on storms that it was not fitted to.</summary>
/// <param name="Before">With the request's own values.</param>
/// <param name="LeftOut">Each storm with the values that fit the others. Null for a record of one storm.</param>
/// <param name="Without">By storm, those values.</param>
internal sealed record Calibration(
    FittedValues Given,
    FittedValues Fitted,
    Agreement? Before,
    Agreement? LeftOut,
    IReadOnlyDictionary<string, FittedValues> Without
)
{
    /// <summary>The fields to put in another request, with those that the fit rests on.</summary>
    public OutputFile ToFile(ImpactRequest request)
    {
        var trees = request.Poles.TreeFalls with
        {
            MedianMph = Fitted.MedianMph,
            SeveritySpread = Fitted.SeveritySpread,
        };
        var fields = new
        {
            Poles = new { request.Poles.Trees, TreeFalls = trees },
            Crews = new
            {
                Fitted.PerThousandCustomers,
                request.Crews!.LeastCustomersPerPole,
                request.Crews.ShiftHours,
                request.Crews.DelayHours,
            },
        };
        return new OutputFile("calibrated.json", JsonSerializer.Serialize(fields, StudyJson.Indented) + "\n");
    }
}
