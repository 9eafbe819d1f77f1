using Stormline.Optimization.Linear;

namespace Stormline.Studies.Preparedness.Model;

/// <summary>
/// The crews' schedule (4.77)-(4.84), and the health of the zones that follows from it. Faults that differ only in
/// their line are counted together, since telling them apart would multiply the equal solutions.
/// </summary>
internal sealed class RepairRows
{
    private readonly LinearModel model;
    private readonly Outage outage;
    private readonly StagingTerms staging;
    private readonly List<Batch> batches;

    public RepairRows(LinearModel model, Outage outage, StagingTerms staging)
    {
        (this.model, this.outage, this.staging) = (model, outage, staging);
        var rules = outage.Rules;
        batches =
        [
            .. outage
                .Faults.Index()
                .GroupBy(fault => (fault.Item.Zone, fault.Item.Region, fault.Item.WorkSteps), fault => fault.Index)
                .Select(same => AddStarts([.. same])),
        ];
        AddCrewLimits();
        var inZone = batches.ToLookup(batch => batch.Kind.Zone);
        var byZone = Enumerable.Range(0, rules.Zones.Count).Select(zone => AddHealth(zone, [.. inZone[zone]])).ToList();
        Healthy = [.. Enumerable.Range(0, outage.Steps).Select(step => byZone.Select(steps => steps[step]).ToArray())];
        var mended = batches.SelectMany(batch => Enumerable.Range(0, outage.Steps).Select(batch.DoneBy));
        Cost =
            rules.Costs.LineOutPerHour
            * rules.StepHours
            * (outage.Faults.Sum(fault => outage.Steps - fault.FailedStep) - Expression.Sum(mended));
    }

    /// <summary>By step and zone.</summary>
    public Expression[][] Healthy { get; }

    /// <summary>Of the hours that lines are out.</summary>
    public Expression Cost { get; }

    /// <summary>By fault, the step in which its repair starts, or null.</summary>
    public int?[] Starts(Solution solution)
    {
        var starts = new int?[outage.Faults.Length];
        foreach (var batch in batches)
        {
            foreach (var (place, fault) in batch.Faults.Index())
            {
                var step = Array.FindIndex(batch.Started, count => solution[count] > place + 0.5);
                starts[fault] = step < 0 ? null : step;
            }
        }

        return starts;
    }

    // A repair that would end past the horizon gains nothing, so none starts that late.
    private Batch AddStarts(int[] faults)
    {
        var kind = outage.Faults[faults[0]];
        var started = new Expression[outage.Steps];
        for (var step = 0; step < started.Length; step++)
        {
            var before = step == 0 ? Expression.Zero : started[step - 1];
            var mayStart = step >= outage.FirstRepairStep && step + kind.WorkSteps < started.Length;
            started[step] = mayStart ? model.Add(new Variable(0, faults.Length, IsInteger: true)) : before;
            model.Require(started[step] >= before);
        }

        return new Batch(kind, faults, started);
    }

    private void AddCrewLimits()
    {
        foreach (var region in batches.GroupBy(batch => batch.Kind.Region))
        {
            for (var step = outage.FirstRepairStep; step < outage.Steps; step++)
            {
                var working = Expression.Sum(region.Select(batch => batch.Started[step] - batch.DoneBy(step)));
                model.Require(working <= Expression.Sum(staging.HasCrew[region.Key]));
            }
        }
    }

    private Expression[] AddHealth(int zone, List<Batch> inZone)
    {
        var faults = inZone.SelectMany(batch => batch.Faults).Select(fault => outage.Faults[fault]).ToList();
        var failedStep = faults.Select(fault => fault.FailedStep).DefaultIfEmpty(int.MaxValue).Min();
        var healthy = new Expression[outage.Steps];
        for (var step = 0; step < healthy.Length; step++)
        {
            var enough =
                step < failedStep
                    ? []
                    : faults.GroupBy(fault => fault.Region).Select(work => HasCrewsFor([.. work], step)).ToList();
            healthy[step] =
                step < failedStep ? 1
                : enough.Exists(crews => crews.Is(0)) ? 0
                : model.Binary();
            if (healthy[step].IsConstant)
            {
                continue;
            }

            enough.ForEach(crews => model.Require(healthy[step] <= crews));
            inZone.ForEach(batch => model.Require(batch.Faults.Length * healthy[step] <= batch.DoneBy(step)));

            // The substation's zone is live once it is whole, and then needs its faulty neighbours switched off.
            if (zone == 0)
            {
                model.Require(
                    healthy[step] >= 1 - faults.Count + Expression.Sum(inZone.Select(batch => batch.DoneBy(step)))
                );
            }
        }

        return healthy;
    }

    // Without this, the relaxation mends a share of a zone with that share of the crews, far sooner than any can.
    private Expression HasCrewsFor(List<Fault> faults, int step)
    {
        var steps = step - outage.FirstRepairStep;
        if (faults.Exists(fault => fault.WorkSteps > steps))
        {
            return 0;
        }

        var byLength = faults.Select(fault =>
            faults.Count(other => other.WorkSteps >= fault.WorkSteps) / (double)(steps / fault.WorkSteps)
        );
        var needed = (int)Math.Ceiling(Math.Max(byLength.Max(), faults.Sum(fault => fault.WorkSteps) / (double)steps));
        return staging.HasCrew[faults[0].Region].ElementAtOrDefault(needed - 1) ?? 0;
    }

    /// <param name="Started">By step, how many have been started.</param>
    private sealed record Batch(Fault Kind, int[] Faults, Expression[] Started)
    {
        public Expression DoneBy(int step) => step < Kind.WorkSteps ? 0 : Started[step - Kind.WorkSteps];
    }
}
