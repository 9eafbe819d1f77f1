using Stormline.Grid;
using Stormline.Studies.Preparedness;
using Stormline.Studies.Preparedness.Request;
using Stormline.Studies.Preparedness.Review;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Tests.Preparedness;

/// <summary>
/// Walks a returned schedule step by step on the feeder's own buses and lines, with none of the model's zones or rows.
/// It fails at any broken rule, and adds up the loss. Lines stand on the existing poles.
/// </summary>
internal sealed class Replay(
    Feeder feeder,
    PreparednessResult result,
    StormScenario storm,
    IReadOnlyList<double> priorities
)
{
    private const double Tolerance = 1e-3;

    private readonly PreparednessRequest request = result.Request;
    private readonly Dictionary<(string Name, string Bus), Source> sources = Sources(result);
    private readonly HashSet<(string Line, string At)> open = [];

    private double StepHours => request.StepHours;

    public double Walk(StormSchedule schedule)
    {
        var outages = CheckCrews(schedule.Repairs);
        open.UnionWith(
            feeder
                .Lines.Where(line => line.IsOpen)
                .Select(line =>
                    (line.Name, schedule.Switching.FirstOrDefault(move => move.Line == line.Name)?.At ?? line.To.Bus)
                )
        );

        // A schedule may end before the horizon, once all is back to normal.
        if (Math.Abs(request.HorizonHours!.Value - (schedule.Steps.Count * StepHours)) > 1e-9)
        {
            Assert.All(outages, line => Assert.True(line.Until <= schedule.Steps[^1].Hour));
            Assert.Empty(schedule.Steps[^1].Shed!);
        }

        var loss = request.Costs.SwitchOperation * schedule.Switching.Count;
        foreach (var step in schedule.Steps)
        {
            foreach (var move in schedule.Switching.Where(move => move.Hour == step.Hour))
            {
                Assert.True(
                    feeder.Lines[move.Line].IsSwitch
                        || request.Switches.Any(added => Same(added.Line, move.Line) && Same(added.At, move.At))
                );
                Assert.True(move.Closes ? open.Remove((move.Line, move.At)) : open.Add((move.Line, move.At)));
            }

            var down = outages
                .Where(line => line.From <= step.Hour && step.Hour < line.Until)
                .Select(line => line.Line)
                .ToList();
            CheckNetwork(step, [.. down]);
            var shedKw = feeder.Loads.Select(
                (load, index) => priorities[index] * step.Shed!.GetValueOrDefault(load.Name) * Kw(index, step.Hour)
            );
            var litres = step.Sources.Sum(output => sources[(output.Name, output.Bus)].Give(output, request));
            loss +=
                (StepHours * ((request.Costs.ShedPerKwh * shedKw.Sum()) + (request.Costs.LineOutPerHour * down.Count)))
                + (request.Costs.FuelBurntPerLitre * litres);
        }

        return loss;
    }

    private static bool Same(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);

    private static Dictionary<(string, string), Source> Sources(PreparednessResult result)
    {
        var (request, plan) = (result.Request, result.Plan);
        var generators = request
            .Generators.Select(unit => (Unit: (GeneratorRating)unit, unit.Bus, unit.FuelLitres))
            .Concat(
                plan.MobileGenerators.Select(unit =>
                    ((GeneratorRating)request.Mobile.Generators.Single(type => type.Name == unit.Type), unit.Bus, 0.0)
                )
            );
        var storage = request
            .Storage.Select(unit => (Unit: (StorageRating)unit, unit.Bus, unit.Soc))
            .Concat(
                plan.MobileStorage.Select(unit =>
                    ((StorageRating)request.Mobile.Storage.Single(type => type.Name == unit.Type), unit.Bus, 1.0)
                )
            );
        var all = new Dictionary<(string, string), Source>();
        foreach (var (unit, bus, onSite) in generators)
        {
            var litres =
                onSite
                + plan.Fuel.Where(fuel => fuel.Bus == bus && fuel.Generator == unit.Name).Sum(fuel => fuel.Litres);
            Assert.InRange(litres, 0, unit.TankLitres + Tolerance ?? double.MaxValue);
            all[(unit.Name, bus)] = new Source(unit.Kw, unit.Kvar ?? 0.75 * unit.Kw) { Litres = litres };
        }

        foreach (var (unit, bus, soc) in storage)
        {
            all[(unit.Name, bus)] = new Source(unit.Kw, unit.Kw / 2) { Kwh = soc * unit.Kwh, MostKwh = unit.Kwh };
        }

        foreach (var unit in request.Solar)
        {
            all[(unit.Name, unit.Bus)] = new Source(unit.Kw, unit.Kw / 2) { Solar = unit.Type };
        }

        return all;
    }

    private double Kw(int load, double hour) =>
        feeder.Loads[load].Kw
        * storm.MultiplierOf(load)
        * Enumerable.Range(0, (int)StepHours).Average(later => storm.LevelAt(hour + later));

    private List<(string Line, double From, double Until)> CheckCrews(IReadOnlyList<Repair> repairs)
    {
        foreach (
            var crew in repairs.Where(repair => repair.Crew is not null).GroupBy(repair => (repair.Region, repair.Crew))
        )
        {
            Assert.InRange(
                crew.Key.Crew!.Value,
                1,
                result.Plan.Crews.Single(crews => crews.Region == crew.Key.Region).Count
            );
            var jobs = crew.OrderBy(repair => repair.StartH).ToList();
            Assert.True(jobs[0].StartH >= storm.StormEndH + request.Crews.DelayHours);
            Assert.All(jobs.Zip(jobs.Skip(1)), pair => Assert.True(pair.First.EndH <= pair.Second.StartH));
        }

        return
        [
            .. storm
                .Failures.Where(failure => failure.PoleType == 0 && failure.FailedH < request.HorizonHours)
                .SelectMany(failure =>
                {
                    var jobs = repairs.Where(repair => repair.Line == feeder.Lines[failure.Line].Name).ToList();
                    var (isSampled, workH) = (storm.Storm is not null, failure.RepairH * 24 / request.Crews.ShiftHours);
                    var leastH = (workH / jobs.Count) - (isSampled ? 1.5 * StepHours : 0) - 1e-9;
                    Assert.Equal(isSampled ? Math.Ceiling(failure.SpansDown / 4.0) : 1, jobs.Count);
                    Assert.DoesNotContain(jobs, job => job.EndH - job.StartH < leastH);
                    var failedH = Math.Floor(failure.FailedH / StepHours) * StepHours;
                    return jobs.Select(job => (job.Line, failedH, job.EndH ?? double.PositiveInfinity));
                }),
        ];
    }

    // Buses and lines are both vertices, so that a switch is the edge between a line and a bus.
    private void CheckNetwork(StepDispatch step, HashSet<string> down)
    {
        var edges = feeder
            .Lines.SelectMany(line =>
                new[] { line.From.Bus, line.To.Bus }
                    .Where(bus => !open.Contains((line.Name, bus)))
                    .Select(bus => (One: $"line {line.Name}", Other: bus))
            )
            .Concat(
                feeder
                    .Transformers.Select(transformer =>
                        (One: transformer.Windings[0].Bus, Other: transformer.Windings[1].Bus)
                    )
                    .Distinct()
            )
            .ToList();
        var neighbours = edges
            .Concat(edges.Select(edge => (One: edge.Other, Other: edge.One)))
            .ToLookup(edge => edge.One, edge => edge.Other);
        var hasSupply =
            request.SubstationOutage is not { } lost
            || step.Hour + StepHours <= lost.FromHour
            || step.Hour >= lost.FromHour + lost.Hours;
        var fed = hasSupply && Joined(feeder.Source.Bus) is var part && IsWhole(part) ? part : [];
        var live = new HashSet<string>(fed);
        Assert.True(fed.Count == 0 || IsTree(fed));
        foreach (var root in step.Sources.Where(source => source.FormsIsland))
        {
            var island = Joined(root.Bus);
            Assert.True(IsWhole(island) && IsTree(island) && !island.Overlaps(live));
            Assert.True(sources[(root.Name, root.Bus)].Solar is null or SolarType.GridForming);
            CheckBalance(step, island);
            live.UnionWith(island);
        }

        foreach (var bus in feeder.Buses.Names.Where(bus => !live.Contains(bus)))
        {
            Assert.DoesNotContain(step.Sources, source =>
                source.Bus == bus && sources[(source.Name, bus)].Solar == SolarType.GridFollowing
            );
            CheckBalance(step, [bus]);
        }

        bool IsWhole(HashSet<string> part) => !down.Any(line => part.Contains($"line {line}"));

        bool IsTree(HashSet<string> part) => edges.Count(edge => part.Contains(edge.One)) == part.Count - 1;

        HashSet<string> Joined(string bus)
        {
            var (seen, waiting) = (new HashSet<string> { bus }, new Queue<string>([bus]));
            while (waiting.TryDequeue(out var vertex))
            {
                neighbours[vertex].Where(seen.Add).ToList().ForEach(waiting.Enqueue);
            }

            return seen;
        }
    }

    private void CheckBalance(StepDispatch step, HashSet<string> buses)
    {
        var served = feeder
            .Loads.Index()
            .Where(load => buses.Contains(load.Item.Bus))
            .Select(load =>
                (Load: load.Item, Kw: Kw(load.Index, step.Hour) * (1 - step.Shed!.GetValueOrDefault(load.Item.Name)))
            )
            .ToList();
        var given = step.Sources.Where(source => buses.Contains(source.Bus)).ToList();
        Assert.Equal(served.Sum(load => load.Kw), given.Sum(source => source.Kw), Tolerance);
        Assert.Equal(
            served.Sum(load => load.Kw * load.Load.Kvar / load.Load.Kw),
            given.Sum(source => source.Kvar),
            Tolerance
        );
    }

    private sealed record Source(double Kw, double Kvar)
    {
        public double? Litres { get; set; }

        public double? Kwh { get; set; }

        public double MostKwh { get; init; }

        public SolarType? Solar { get; init; }

        /// <returns>The litres burnt.</returns>
        public double Give(SourceDispatch output, PreparednessRequest request)
        {
            Assert.InRange(output.Kw, (Kwh is null ? 0 : -Kw) - Tolerance, Kw + Tolerance);
            Assert.InRange(Math.Abs(output.Kvar), 0, Kvar + Tolerance);
            var burnt = Litres is null ? 0 : request.StepHours * ((0.08145 * Kw) + (0.246 * output.Kw));
            Litres -= burnt;
            Kwh -= request.StepHours * (output.Kw > 0 ? output.Kw / 0.95 : output.Kw * 0.95);
            Assert.False(Litres < -Tolerance || Kwh < -Tolerance || Kwh > MostKwh + Tolerance);
            return burnt;
        }
    }
}
