using System.CommandLine;
using System.Text.Json;
using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies;
using Stormline.Studies.Networks;
using Stormline.Studies.Storms.Assets;

namespace Stormline.Cli.Commands;

internal static class FeederCommand
{
    public static Argument<string> Master { get; } =
        new("MASTER.dss") { Description = "The OpenDSS file that defines the circuit." };

    public static Command Create()
    {
        var command = new Command("feeder", "Show what is read from an OpenDSS feeder.") { Master, Shared.Json };
        command.SetAction(parsed =>
        {
            var summary = FeederTotals.Summary(AsStudied(Read(parsed)));
            Console.WriteLine(
                parsed.GetValue(Shared.Json) ? JsonSerializer.Serialize(summary, StudyJson.Indented) : Text(summary)
            );
            return ExitCode.Done;
        });
        return command;
    }

    public static Feeder Read(ParseResult parsed)
    {
        var files = new DiskFiles(Environment.CurrentDirectory);
        return DssReader.Read(files.Open(parsed.GetRequiredValue(Master), Master.Name), files);
    }

    // A meshed network still has a power flow, so that studies refuse it is only a warning here.
    private static Feeder AsStudied(Feeder feeder)
    {
        try
        {
            return FeederFile.AsStudied(feeder, heldOpen: []);
        }
        catch (InputException refusal)
        {
            return feeder with
            {
                Warnings = [.. feeder.Warnings, .. refusal.Errors.Select(error => $"{error.Place}: {error.Message}")],
            };
        }
    }

    private static string Text(FeederSummary feeder) =>
        string.Join(
            '\n',
            [
                $"Circuit       {Terminal.Printable(feeder.Name)}, at {string.Join(", ", feeder.BaseKv)} kV",
                $"Buses         {feeder.Buses}, of which {feeder.BusesWithCoordinates} have coordinates",
                $"Lines         {feeder.Lines}",
                $"  overhead    {feeder.OverheadFt:N0} ft, or {feeder.OverheadMiles:N1} miles",
                $"  cable       {feeder.CableFt:N0} ft",
                $"  secondary   {feeder.SecondaryFt:N0} ft",
                $"  above 40 kV {feeder.TransmissionFt:N0} ft",
                $"Poles         {feeder.Poles}",
                $"Switches      {feeder.Switches}, of which {feeder.Ties} are open",
                $"Loads         {feeder.Loads}, with {feeder.TotalKw:N1} kW and {feeder.TotalKvar:N1} kvar",
                $"Customers     {feeder.Customers}{(feeder.CustomersEstimated ? ", estimated from kW" : "")}",
                $"Transformers  {feeder.Transformers}",
                $"Regulators    {feeder.Regulators}",
                $"Capacitors    {feeder.Capacitors}",
                $"Generators    {feeder.Generators}",
                $"PV systems    {feeder.PvSystems}",
                $"Batteries     {feeder.Batteries}",
                .. feeder.Warnings.Select(Terminal.Warning),
            ]
        );
}
