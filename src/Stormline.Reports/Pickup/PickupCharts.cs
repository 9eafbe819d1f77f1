using Stormline.Reports.Charts;
using Stormline.Reports.Pages;
using Stormline.Studies.Pickup;

namespace Stormline.Reports.Pickup;

/// <summary>The charts of a pickup study.</summary>
internal sealed class PickupCharts(PickupResult result)
{
    // A residual of 0 has no place on a logarithmic axis.
    private const double SmallestResidual = 1e-6;

    private static readonly Scale StepAxis = new("Step", Words.Number) { WholeNumbers = true };

    public Html RestoredAndRisk()
    {
        var highestRisk = result.Strategies.Values.SelectMany(plan => plan.RiskIndex).DefaultIfEmpty().Max();
        var top = Math.Max(0.1, 1.08 * highestRisk);
        var risk = new Scale("Share of fresh samples", Words.Percent) { Minimum = -0.02 * top, Maximum = top };
        return Blocks.SideBySide([
            ByStrategy("Load restored", Scale.Share("Share of nominal kW"), step => step.RestoredShare),
            ByStrategy("Risk of breaking the frequency limit", risk, step => step.RiskIndex),
        ]);
    }

    public Html Voltages(StrategyResult plan)
    {
        var (solved, limits) = (plan.Steps.Where(step => step.Ac is not null).ToList(), result.Request.Voltage);
        if (solved.Count == 0)
        {
            return Html.Empty;
        }

        var voltage = new Scale("Voltage, p.u.", pu => FormattableString.Invariant($"{pu:0.00}"));
        var range = new Chart("Voltages in the AC power flow", StepAxis, voltage)
            .Line("Highest", solved.Select(step => ((double)step.Step, step.Ac!.HighestPu)), Palette.Purple)
            .Line("Lowest", solved.Select(step => ((double)step.Step, step.Ac!.LowestPu)), Palette.Sky)
            .Steps("Upper limit", [(1, limits.MaxPu), (plan.Steps.Count, limits.MaxPu)], Palette.Grey)
            .Steps("Lower limit", [(1, limits.MinPu), (plan.Steps.Count, limits.MinPu)], Palette.Grey);
        var error = ByStrategy(
            "The linear model's largest voltage error",
            new Scale("Error, p.u.", Plain) { Minimum = 0 },
            step => step.Ac?.VoltageErrorPu
        );
        return Blocks.SideBySide([range.ToHtml(half: true), error]);
    }

    public IEnumerable<Html> Residuals() =>
        result
            .Admm.GroupBy(round => round.Island)
            .Select(island =>
            {
                var iterations = new Scale("Iteration", Words.Number) { WholeNumbers = true };
                var share = new Scale("Share of one step's allowed load", Plain) { Logarithmic = true };
                var chart = new Chart($"ADMM's residuals in {island.Key}", iterations, share)
                    .Line("Primal: how far the microgrids disagree", Points(round => round.PrimalResidual))
                    .Line("Dual: how far the agreed values moved", Points(round => round.DualResidual));
                if (Points(round => round.RoundingResidual) is [_, ..] projected)
                {
                    chart.Line("Rounding: how far loads are from whole", projected);
                }

                return chart.ToHtml();

                List<(double, double)> Points(Func<AdmmRound, double?> residual) =>
                    [
                        .. island
                            .Where(round => residual(round) is not null)
                            .Select(round => (round.Iteration, Math.Max(SmallestResidual, residual(round)!.Value))),
                    ];
            });

    private static string Plain(double value) => FormattableString.Invariant($"{value:0.######}");

    private static string ColourOf(Strategy strategy) =>
        strategy switch
        {
            Strategy.Unlimited => Palette.Orange,
            Strategy.Centralized => Palette.Blue,
            _ => Palette.Green,
        };

    private Html ByStrategy(string title, Scale scale, Func<PickupStep, double?> value)
    {
        var chart = new Chart(title, StepAxis, scale);
        foreach (var (strategy, plan) in result.Strategies.OrderBy(plan => plan.Key != result.Recommended))
        {
            var points = plan
                .Steps.Where(step => value(step) is not null)
                .Select(step => ((double)step.Step, value(step)!.Value));
            chart.Line(PickupTables.NameOf(strategy), points, ColourOf(strategy));
        }

        return chart.ToHtml(half: true);
    }
}
