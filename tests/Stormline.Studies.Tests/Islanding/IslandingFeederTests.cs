using Stormline.Inputs;
using Stormline.Studies.Islanding;
using Stormline.Testing;
using static Stormline.Studies.Tests.Islanding.IslandingCases;

namespace Stormline.Studies.Tests.Islanding;

public sealed class IslandingFeederTests
{
    // Two sources, at west and east. The clinic can go to either, but not through the one-phase tie.
    private static readonly UploadedFiles Files = new([
        InputFile.FromText("priorities.csv", "load,priority\nclinic,10"),
        InputFile.FromText(
            "feeder.dss",
            """
            new circuit.town bus1=West basekv=12.47
            new line.main bus1=west bus2=Mid length=1 units=kft
            new line.sw bus1=mid bus2=East switch=yes
            new line.spur bus1=east.1 bus2=Farm.1 phases=1 length=1 units=kft
            new line.tie bus1=farm.1 bus2=mid.1 phases=1 switch=yes enabled=no
            new line.away bus1=mid bus2=NextFeeder switch=yes enabled=no
            new load.clinic bus1=mid kv=12.47 kw=100
            new load.farm bus1=farm.1 phases=1 kv=7.2 kw=50
            """
        ),
    ]);

    private static readonly IslandingRequest Town = Parse(
        """
        { "kind": "islanding", "feeder": "feeder.dss", "loads": { "priorities": "priorities.csv" }, "switchCost": 5,
          "durationProbabilities": [0.5, 0.5], "switches": [{ "line": "MAIN", "at": "mid", "cost": 7 }],
          "sources": [{ "bus": "west", "availableKw": [100, 0] }, { "bus": "east", "availableKw": [50, 120] }] }
        """
    );

    [Fact]
    public void AFeedersSwitchesAndPrioritiesGiveTheSequenceWorkedByHand()
    {
        var result = Run(Town, Files);

        Assert.Equal(2, result.Configurations);
        Assert.Equal((1050 - 5) + (0.5 * (1020 - 12)), result.Objective);
        Assert.Equal(
            [
                ["West", "Mid"],
                ["West"],
            ],
            result.Steps.Select(step => step.Zones[0].Buses)
        );
        Assert.Equal(new ShedLoad("farm", "Farm", false, 30, 50), result.Steps[1].Shed.Single());
        Assert.Equal(new ServedKw(100, 100), result.Steps[1].Critical);
        Assert.Null(result.Baseline);
    }

    [Fact]
    public void ATieToTheNextFeederIsNeverClosed()
    {
        var result = Run(Town, Files);

        Assert.DoesNotContain(result.Steps.SelectMany(step => step.Operations), operation =>
            operation.Switch == "away"
        );
        Assert.Contains(result.Warnings, warning => warning.Contains("such as 'NextFeeder'", StringComparison.Ordinal));
    }

    [Fact]
    public void ATieToTheNextFeederMayBeCalledOpen()
    {
        var request = Town with
        {
            Replan = new() { Open = ["sw", "tie", "away"] },
            Configurations = [new(["away", "sw", "tie"])],
        };

        Assert.Equal(1050 + (0.5 * 50), Run(request, Files).Objective);
    }

    [Fact]
    public void ASourceWithTooFewPhasesIsNamed()
    {
        var request = Town with { Sources = [Town.Sources[0], Town.Sources[1] with { Bus = "farm" }] };

        Assert.Contains(Load(request, Files).Warnings, warning =>
            warning.EndsWith("all the same: farm.", StringComparison.Ordinal)
        );
        Assert.DoesNotContain(Load(Town, Files).Warnings, warning =>
            warning.Contains("lack a phase", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ALoadThatGivesPowerIsNamed()
    {
        var feeder = Files.Open("feeder.dss", "test").ReadText() + "\nnew load.roof bus1=mid kv=12.47 kw=-30";
        var files = new UploadedFiles([InputFile.FromText("feeder.dss", feeder)]);

        Assert.Contains(
            "These loads have a negative kW, and count as 0: roof.",
            Load(Town with { Loads = new() }, files).Warnings
        );
    }

    [Fact]
    public void ASwitchMustNameALineAndOneOfItsEnds()
    {
        var request = Town with
        {
            Switches = [new() { Line = "mian" }, new() { Line = "main", At = "east" }, new() { From = "a", To = "b" }],
        };

        var errors = Assert.Throws<InputException>(() => Load(request, Files)).Errors;

        Assert.Equal(["$.switches[0].line", "$.switches[1].at", "$.switches[2]"], errors.Select(error => error.Place));
    }

    [Theory]
    [InlineData("ieee123/IEEE123Switches.dss", "48", "78", 3490)]
    [InlineData("ieee13/IEEE13Nodeckt.dss", "632", "675", 3466)]
    public void AmpleSourcesServeAllOfAPublicFeeder(string master, string one, string other, double totalKw)
    {
        var request = Town with
        {
            Feeder = master,
            Loads = new(),
            Switches = [],
            Sources = [new() { Bus = one, AvailableKw = [5000] }, new() { Bus = other, AvailableKw = [5000] }],
        };

        var result = Run(request, new DiskFiles(TestPaths.Shared("data/feeders")));

        Assert.Equal(totalKw, result.Steps[0].Noncritical.Kw, 1e-6);
        Assert.Equal(2, result.Steps[0].Operations.Count);
        Assert.Equal(result.Isolation.Single().Name, result.Steps[0].Operations[0].Switch);
    }
}
