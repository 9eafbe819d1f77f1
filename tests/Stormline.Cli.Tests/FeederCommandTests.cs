using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.TestHost.Support;

namespace Stormline.Cli.Tests;

public sealed class FeederCommandTests : IDisposable
{
    // Ten ohms feed 990 of load, so the far end is at 0.99 p.u.
    private const string Script = """
        New Circuit.c basekv=10 bus1=Sub r1=0 x1=0 r0=0 x0=0
        New Line.a Sub -Far r1=10 x1=0 r0=10 x0=0 c1=0 c0=0 units=kft
        New Line.tie Sub -Far switch=yes enabled=no
        New Load.a bus=-far kv=10 kw=(1e5 990 /) pf=1 model=2
        New Isource.i bus1=Sub

        """;

    private readonly Scratch disk = new();

    [Fact]
    public async Task FeederPrintsCountsAndWarningsAsJson()
    {
        var run = await Tool.RunAsync("feeder", disk.Write("a.dss", Script), "--json");

        var json = JsonNode.Parse(run.Output)!;
        string[] fields = ["buses", "lines", "switches", "loads", "totalKw", "poles", "overheadMiles", "customers"];
        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Equal([2, 2, 1, 1, 101.01, 7, 0.189, 20], fields.Select(field => (double)json[field]!));
        Assert.Contains("a.dss:5: Isource.i is skipped", (string?)Assert.Single(json["warnings"]!.AsArray()));
    }

    [Fact]
    public async Task PowerflowPrintsOnlyCsvOnStandardOutput()
    {
        var run = await Tool.RunAsync("powerflow", disk.Write("a.dss", Script), "--csv");

        var rows = Table.Read(InputFile.FromText("output", run.Output), ["bus"]).Rows;
        Assert.StartsWith("bus,phase,v_pu,angle_deg\nSub,1,1,0\n", run.Output);
        Assert.Equal(
            [("-Far", 1, 0.99, 0), ("-Far", 2, 0.99, -120), ("-Far", 3, 0.99, 120)],
            rows.Skip(3)
                .Select(row => (row.Text("bus"), row.Number("phase"), row.Number("v_pu"), row.Number("angle_deg")))
        );
        Assert.Contains("Isource.i is skipped", run.Errors);
    }

    [Theory]
    [InlineData("feeder", "Switches      1, of which 1 are open")]
    [InlineData("powerflow", "Lowest    0.99000 p.u. at -Far")]
    public async Task BothPrintTextForPeople(string command, string expected) =>
        Assert.Contains(expected, (await Tool.RunAsync(command, disk.Write("a.dss", Script))).Output);

    [Theory]
    [InlineData("feeder", "Line.a.lenght=2", 2, "a.dss:6: Line has no property 'lenght'")]
    [InlineData("powerflow", "Redirect A.DSS", 2, "a.dss:6: The files redirect in a cycle")]
    [InlineData("powerflow", "Load.a.kw=4000 model=1 vminpu=0 vlowpu=0", 1, "did not converge")]
    public async Task AFaultPrintsNothingButItsReason(string command, string line, int exitCode, string expected)
    {
        var run = await Tool.RunAsync(command, disk.Write("a.dss", Script + line));

        Assert.Equal((exitCode, ""), (run.ExitCode, run.Output));
        Assert.Contains(expected, run.Errors);
    }

    public void Dispose() => disk.Dispose();
}
