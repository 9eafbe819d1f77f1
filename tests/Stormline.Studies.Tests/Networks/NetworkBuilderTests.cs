using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;

namespace Stormline.Studies.Tests.Networks;

public sealed class NetworkBuilderTests
{
    private const string RegulatorOnA = """
        New Circuit.test basekv=12.47 bus1=s
        New Transformer.a phases=1 buses=[s.1 r.1] kvs=[7.2 7.2]
        New RegControl.a transformer=a winding=2
        """;

    [Theory]
    [InlineData("", 0.1)]
    [InlineData("New Line.past s.2 r.2 phases=1", 0.1 / 2)]
    [InlineData("New Line.past s.2.3 r.2.3 phases=2", 0.1 / 3)]
    [InlineData(
        """
            New Transformer.b like=a buses=[s.2 r.2]
            New RegControl.b transformer=b winding=2
            New Transformer.c like=a buses=[s.3 r.3]
            """,
        0.2 / 3
    )]
    [InlineData(
        """
            Edit Transformer.a buses=[s.1.2 r.1.2] conns=[delta delta] kvs=[12.47 12.47]
            New Transformer.c like=a buses=[s.3.2 r.3.2]
            New RegControl.c transformer=c winding=2
            New Line.common s.2 r.2 phases=1
            """,
        0.1
    )]
    public void ARegulatorBoostsOnlyItsOwnPhases(string beside, double boostPu)
    {
        var branch = Assert.Single(Build(beside).Branches);

        Assert.Equal(-boostPu, branch.LeastBoostPu, 1e-9);
        Assert.Equal(boostPu, branch.MostBoostPu, 1e-9);
    }

    [Theory]
    [InlineData("s.2.3 b.2.3 phases=2", "joins phases that take different paths")]
    [InlineData("s b", "closes a loop")]
    public void PhasesOnDifferentPathsAreToldFromALoop(string bypass, string words)
    {
        var failure = Assert.Throws<InputException>(() =>
            Build($"New Line.on r.1 b.1 phases=1\nNew Line.bypass {bypass}")
        );

        Assert.Contains(words, Assert.Single(failure.Errors).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void PhasesLedThroughTheSameBusesAreOnePath() =>
        Assert.Equal(
            [Phases.All, Phases.All, Phases.All],
            Build(
                "New Line.on r.1 b.1 phases=1\nNew Line.past s.2.3 r.2.3 phases=2\nNew Line.bypass r.2.3 b.2.3 phases=2"
            )
                .Nodes.Select(node => node.Phases)
        );

    private static RadialNetwork Build(string further)
    {
        var script = InputFile.FromText("feeder.dss", $"{RegulatorOnA}\n{further}");
        return NetworkBuilder.Build(DssReader.Read(script, new UploadedFiles([script])), new HashSet<int>(), 150, []);
    }
}
