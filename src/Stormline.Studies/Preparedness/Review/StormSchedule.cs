using Stormline.Studies.Preparedness.Scheduling;

namespace Stormline.Studies.Preparedness.Review;

/// <summary>A storm's schedule by the user's own names. Hours count from the start of the storm.</summary>
internal sealed record StormSchedule(
    string Scenario,
    Loss Loss,
    IReadOnlyList<Repair> Repairs,
    IReadOnlyList<SwitchOperation> Switching,
    IReadOnlyList<StepDispatch> Steps
)
{
    public static StormSchedule Of(Schedule schedule)
    {
        var (outage, rules) = (schedule.Outage, schedule.Outage.Rules);
        var network = rules.Network;
        var switching =
            from operation in schedule.Operations()
            let end = rules.Zones.Links[operation.Link].End
            let branch = network.Branches[end.Branch]
            select new SwitchOperation(
                operation.Step * rules.StepHours,
                branch.Lines.Select(line => network.Lines[line].Name).FirstOrDefault(branch.Name),
                network.Nodes[network.NodeAt(end)].Bus,
                schedule.Steps[operation.Step].Closed[operation.Link]
            );
        var (peakKw, servedKw) = (outage.Loads.Kw.Sum(), schedule.ServedKw());

        var lastChange = outage
            .Faults.Zip(schedule.Starts, (fault, start) => start + fault.WorkSteps ?? outage.Steps)
            .Concat(schedule.Operations().Select(operation => operation.Step))
            .Append(Array.LastIndexOf(outage.HasSupply, false) + 1)
            .Max();
        var steps = ShedLists
            .Changes(schedule)
            .Take(Horizon.StepsShown(rules, lastChange))
            .Select(
                (changes, step) =>
                    new StepDispatch(
                        step * rules.StepHours,
                        outage.Levels[step] * peakKw,
                        servedKw[step],
                        Shed: null,
                        [.. rules.Units.Zip(schedule.Steps[step].Units, SourceOf).OfType<SourceDispatch>()],
                        changes
                    )
            );
        return new StormSchedule(outage.Scenario.Name, schedule.Loss, RepairsOf(schedule), [.. switching], [.. steps]);

        SourceDispatch? SourceOf(Unit unit, UnitOutput output) =>
            output is { Kw: 0, Kvar: 0, Forms: false } && !(output.Running && unit is GeneratorUnit)
                ? null
                : new SourceDispatch(unit.Name, network.Nodes[unit.Node].Bus, output.Kw, output.Kvar, output.Forms);
    }

    // Each repair goes to the first crew of its region that is free.
    private static List<Repair> RepairsOf(Schedule schedule)
    {
        var rules = schedule.Outage.Rules;
        var freeAt = rules.Regions.All.Select(_ => new List<int>()).ToList();
        var repairs = new List<Repair>();
        foreach (
            var (fault, start) in schedule
                .Outage.Faults.Zip(schedule.Starts)
                .OrderBy(pair => pair.Second ?? int.MaxValue)
        )
        {
            var repair = new Repair(
                rules.Network.Lines[fault.Line].Name,
                rules.Regions.All[fault.Region].Name,
                fault.FailedStep * rules.StepHours
            );
            if (start is { } step)
            {
                var crews = freeAt[fault.Region];
                if (!crews.Exists(free => free <= step))
                {
                    crews.Add(0);
                }

                var crew = crews.FindIndex(free => free <= step);
                crews[crew] = step + fault.WorkSteps;
                repair = repair with
                {
                    Crew = crew + 1,
                    StartH = step * rules.StepHours,
                    EndH = crews[crew] * rules.StepHours,
                };
            }

            repairs.Add(repair);
        }

        return repairs;
    }
}

/// <summary>A line that fails. It has no crew if it is not mended within the horizon.</summary>
/// <param name="Crew">From 1 in each region.</param>
internal sealed record Repair(
    string Line,
    string Region,
    double FailedH,
    int? Crew = null,
    double? StartH = null,
    double? EndH = null
);

/// <param name="At">The bus that the switch parts the line from.</param>
internal sealed record SwitchOperation(double Hour, string Line, string At, bool Closes);

/// <param name="Shed">The share that is shed, of each load that is not served in full.</param>
/// <param name="Sources">Those that run. A battery that charges gives less than 0.</param>
/// <param name="ShedChanges">In place of the shares in a long schedule: those that differ from the step before.</param>
internal sealed record StepDispatch(
    double Hour,
    double DemandKw,
    double ServedKw,
    IReadOnlyDictionary<string, double>? Shed,
    IReadOnlyList<SourceDispatch> Sources,
    IReadOnlyDictionary<string, double>? ShedChanges = null
);

internal sealed record SourceDispatch(string Name, string Bus, double Kw, double Kvar, bool FormsIsland);
