using Stormline.Optimization.Linear;

namespace Stormline.Studies.Preparedness.Model;

/// <summary>The second stage of one storm: repairs, switching and dispatch, and its loss (4.28).</summary>
internal sealed class Recourse
{
    /// <param name="exact">Without it, switch operations, radiality, kvar and whole loads are left out.</param>
    /// <param name="networkSteps">The steps that keep voltage limits and ratings. Only an exact model has any.</param>
    public Recourse(LinearModel model, Outage outage, StagingTerms staging, bool exact, IReadOnlySet<int> networkSteps)
    {
        Repairs = new RepairRows(model, outage, staging);
        Switching = new SupplyRows(model, outage, staging, exact);
        Supplies = [.. Repairs.Healthy.Select((healthy, step) => Switching.Add(step, healthy))];
        Dispatch = new DispatchRows(model, outage, staging, Supplies, exact, networkSteps);
        foreach (var step in networkSteps.Order())
        {
            NetworkRows.Add(model, outage, step, Supplies[step], Dispatch, lazyRatings: false);
        }

        Loss = Repairs.Cost + Switching.Cost + Dispatch.Cost;
    }

    public RepairRows Repairs { get; }

    public SupplyRows Switching { get; }

    public Supply[] Supplies { get; }

    public DispatchRows Dispatch { get; }

    public Expression Loss { get; }
}
