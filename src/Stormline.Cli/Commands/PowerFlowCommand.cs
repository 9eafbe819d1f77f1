using System.CommandLine;
using Stormline.Grid;
using Stormline.Inputs;

namespace Stormline.Cli.Commands;

internal static class PowerFlowCommand
{
    public static Command Create()
    {
        var csv = new Option<bool>("--csv")
        {
            Description = "Print CSV, with the columns bus, phase, v_pu and angle_deg.",
        };
        var command = new Command("powerflow", "Solve an OpenDSS feeder's AC power flow.")
        {
            FeederCommand.Master,
            csv,
        };
        command.SetAction(parsed =>
        {
            var feeder = FeederCommand.Read(parsed);
            var flow = PowerFlow.Solve(feeder);
            foreach (var line in feeder.Warnings.Concat(Cautions(feeder, flow)).Select(Terminal.Warning))
            {
                Console.Error.WriteLine(line);
            }

            if (!flow.Converged)
            {
                Console.Error.WriteLine(
                    "The power flow did not converge. Look for a load that its lines cannot carry, or a wrong unit."
                );
                return ExitCode.Failed;
            }

            Console.Write(
                parsed.GetValue(csv)
                    ? Csv(flow)
                    : string.Concat(Text(flow).Select(line => Terminal.Printable(line) + "\n"))
            );
            return ExitCode.Done;
        });
        return command;
    }

    private static IEnumerable<string> Cautions(Feeder feeder, PowerFlowResult flow)
    {
        if (!flow.ControlsSettled)
        {
            yield return "Regulators or capacitors keep moving, so the voltages are those of their last position.";
        }

        if (flow.RunawayRegulators is [var regulator, ..])
        {
            yield return $"Regulators that are fed from the side they regulate: {flow.RunawayRegulators.Count}, "
                + $"such as '{regulator}'. As in OpenDSS, their taps run away. "
                + "Give them reversible=yes or maxtapchange=0.";
        }

        if (FloatingWyes.Buses(feeder).ToList() is [var bus, ..] floating)
        {
            yield return $"Buses with a wye load or unit behind a delta winding: {floating.Count}, such as '{bus}'. "
                + "Their voltages to ground float, and only those between phases hold. Give them conn=delta.";
        }

        if (flow.UnfedLoads is [var first, ..])
        {
            yield return $"Loads with a phase that has no path to a source: {flow.UnfedLoads.Count}, "
                + $"such as '{first}'.";
        }
    }

    // Adding zero turns an angle of -0 into 0.
    private static string Csv(PowerFlowResult flow) =>
        CsvText.Write(
            ["bus", "phase", "v_pu", "angle_deg"],
            flow.Voltages.Select(each =>
                new object[] { each.Bus, each.Phase, Math.Round(each.Pu, 6), Math.Round(each.AngleDeg, 3) + 0.0 }
            )
        );

    private static IEnumerable<string> Text(PowerFlowResult flow)
    {
        var width = flow.Voltages.Select(voltage => voltage.Bus.Length).Append("BUS".Length).Max();
        var live = flow.Voltages.Where(voltage => voltage.IsLive).OrderBy(voltage => voltage.Pu).ToList();
        return
        [
            $"{"BUS".PadRight(width)}  PHASE     P.U.  DEGREES",
            .. flow.Voltages.Select(each =>
                $"{each.Bus.PadRight(width)}  {each.Phase, 5}  {each.Pu, 7:F5}  {each.AngleDeg, 7:F2}"
            ),
            "",
            .. flow.Supplies.Select(supply => $"Source    {supply.Kw:N1} kW and {supply.Kvar:N1} kvar at {supply.Bus}"),
            $"Losses    {flow.LossKw:N1} kW",
            .. live.Take(1).Select(lowest => $"Lowest    {lowest.Pu:F5} p.u. at {lowest.Bus}.{lowest.Phase}"),
            .. live.TakeLast(1).Select(highest => $"Highest   {highest.Pu:F5} p.u. at {highest.Bus}.{highest.Phase}"),
            .. flow
                .Loadings.OrderBy(line => line.Share)
                .TakeLast(1)
                .Select(line => $"Loading   {line.Share * 100:F1}% of the rating of {line.Line}"),
            .. flow.Taps.Select(tap => $"Tap       {tap.Value} on {tap.Key}"),
        ];
    }
}
