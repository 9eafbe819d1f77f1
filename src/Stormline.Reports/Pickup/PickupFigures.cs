using Stormline.Reports.Charts;
using Stormline.Reports.Maps;
using Stormline.Reports.Pages;
using Stormline.Studies.Networks;
using Stormline.Studies.Pickup;

namespace Stormline.Reports.Pickup;

/// <summary>The map and charts of a pickup study.</summary>
internal sealed class PickupFigures(PickupResult result)
{
    // More steps than this share colours on the map, in runs.
    private const int MostColours = 6;

    // A residual of 0 has no place on a logarithmic axis.
    private const double SmallestResidual = 1e-6;

    private static readonly Scale StepAxis = new("Step", Words.Number) { WholeNumbers = true };
    private static readonly Shape[] Shapes = [Shape.Circle, Shape.Square, Shape.Diamond];

    public Html Map(StrategyResult plan)
    {
        var (request, loads) = (result.Request, result.Loads.ToDictionary(load => load.Name));
        var lines = result.Feeder.Branches.ToLookup(
            branch => branch.Kind == BranchKind.Tie, branch => new MapLine(branch.From, branch.To));
        var faulted = result.Feeder.Branches.Where(
            branch => request.Faults.Lines.Contains(branch.Name, StringComparer.OrdinalIgnoreCase));
        var map = new FeederMap(MapLayout.Of(result.Feeder))
            .Lines(null, new Stroke(Palette.Grey, 1.2), lines[false])
            .Lines("Open tie", new Stroke(Palette.Grey, 1.5, Dashed: true), lines[true])
            .Lines(
                "Faulted line",
                new Stroke(Palette.Red, 5),
                faulted.Select(line => new MapLine(line.From, line.To, line.Name)))
            .Marks("Generator", new Symbol(Shape.Triangle, Palette.Ink, 13),
            request.Generators.Select(unit => MarkOf(unit) with { Label = unit.Name }))
            .Marks("Battery", new Symbol(Shape.Triangle, Palette.Ink, 10, Hollow: true), request.Storage.Select(MarkOf));
        var busy = plan.Steps.Where(step => step.PickedUp.Count > 0).ToList();
        foreach (var (index, run) in busy.Chunk(Math.Max(1, (busy.Count + MostColours - 1) / MostColours)).Index())
        {
            map.Marks(
                run.Length == 1 ? $"Step {run[0].Step}" : $"Steps {run[0].Step} to {run[^1].Step}",
                new Symbol(Shapes[index % Shapes.Length], Palette.At(index), 6),
                run.SelectMany(
                    step => step.PickedUp.Select(
                        name => new MapMark(loads[name]
                            .Bus, $"{name}, {Words.Number(loads[name].Kw)} kW: step {step.Step}"))));
        }

        var dark = loads.Keys.Except(busy.SelectMany(step => step.PickedUp));
        return map.Marks(
            "Not picked up", new Symbol(Shape.Cross, Palette.Red, 5), dark.Select(name => new MapMark(loads[name].Bus, name)))
            .ToHtml("When each load is picked up");
    }

    public Html RestoredAndRisk()
    {
        var highestRisk = result.Strategies.Values.SelectMany(plan => plan.RiskIndex).DefaultIfEmpty().Max();
        return Blocks.SideBySide(
        [
            ByStrategy("Load restored", new Scale("Share of nominal kW", Words.Percent) { Minimum = 0, Maximum = 1.04 },
                step => step.RestoredShare),
            ByStrategy(
                "Risk of passing the frequency limit",
                new Scale(
                    "Share of fresh samples", Words.Percent) { Minimum = 0, Maximum = Math.Max(0.1, 1.08 * highestRisk) },
                step => step.RiskIndex),
        ]);
    }

    public Html Voltages(StrategyResult plan)
    {
        var (solved, limits) = (plan.Steps.Where(step => step.Ac is not null).ToList(), result.Request.Voltage);
        if (solved.Count == 0)
        {
            return Html.Empty;
        }

        var range = new Chart(
            "Voltages in the AC power flow", StepAxis, new Scale("p.u.", pu => FormattableString.Invariant($"{pu:0.00}")))
            .Line("Highest", solved.Select(step => ((double)step.Step, step.Ac!.HighestPu)), Palette.Purple)
            .Line("Lowest", solved.Select(step => ((double)step.Step, step.Ac!.LowestPu)), Palette.Sky)
            .Steps("Upper limit", [(1, limits.MaxPu), (plan.Steps.Count, limits.MaxPu)], Palette.Grey)
            .Steps("Lower limit", [(1, limits.MinPu), (plan.Steps.Count, limits.MinPu)], Palette.Grey);
        var error = ByStrategy("The linear model's largest voltage error", new Scale("p.u.", Words.Number) { Minimum = 0 },
            step => step.Ac?.VoltageErrorPu);
        return Blocks.SideBySide([range.ToHtml(half: true), error]);
    }

    public IEnumerable<Html> Residuals() => result.Admm.GroupBy(round => round.Island).Select(island =>
    {
        var chart = new Chart(
                $"ADMM's residuals in {island.Key}",
                new Scale("Iteration", Words.Number) { WholeNumbers = true },
                new Scale("Share of one step's allowed load",
                    share => FormattableString.Invariant($"{share:0.######}"))
                { Logarithmic = true })
            .Line("Primal: how far the microgrids disagree", Points(round => round.PrimalResidual))
            .Line("Dual: how far the agreed values moved", Points(round => round.DualResidual));
        return (Points(round => round.RoundingResidual) is [_, ..] projected
            ? chart.Line("Rounding: how far loads are from whole", projected)
            : chart).ToHtml();

        List<(double, double)> Points(Func<AdmmRound, double?> residual) =>
            [.. island.Where(round => residual(round) is not null)
                .Select(round => (round.Iteration, Math.Max(SmallestResidual, residual(round)!.Value)))];
    });

    private static MapMark MarkOf(PickupUnit unit) => new(unit.Bus, $"{unit.Name}, {Words.Number(unit.Kw)} kW");

    private Html ByStrategy(string title, Scale scale, Func<PickupStep, double?> value) => result.Strategies.Aggregate(
        new Chart(title, StepAxis, scale),
        (chart, plan) => chart.Line(
            PickupTables.NameOf(plan.Key),
            plan.Value.Steps.Where(step => value(step) is not null).Select(step => ((double)step.Step, value(step)!.Value)),
            plan.Key switch
            {
                Strategy.Unlimited => Palette.Orange,
                Strategy.Centralized => Palette.Blue,
                _ => Palette.Green
            })).ToHtml(half: true);
}
