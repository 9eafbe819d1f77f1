using Stormline.Grid;
using Stormline.Inputs;
using Stormline.Studies.Networks;
using Stormline.Studies.Networks.ThreePhase;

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
    [InlineData("New Line.bypass s b")]
    [InlineData("New Line.bypass s.2 b.2 phases=1\nNew Line.round s.2 x.2 phases=1\nNew Line.back x.2 b.2 phases=1")]
    public void APhaseThatReachesABusTwiceIsALoop(string further)
    {
        var failure = Assert.Throws<InputException>(() => Build($"New Line.on r.1 b.1 phases=1\n{further}"));

        Assert.Contains("closes a loop", Assert.Single(failure.Errors).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void PhasesThatMeetByDifferentPathsAreFedByTheFirst()
    {
        var warnings = new List<string>();
        var feeder = Read(
            """
            New Line.a r.1 m.1 phases=1
            New Line.b1 s.2 x.2 phases=1
            New Line.b2 x.2 y.2 phases=1
            New Line.b3 y.2 z.2 phases=1
            New Line.b4 z.2 m.2 phases=1
            New Line.both m.1.2 n.1.2 phases=2
            New Line.spur m.2 t.2 phases=1
            """
        );

        var network = NetworkBuilder.Build(feeder, new HashSet<int>(), 150, warnings);

        Assert.Equal(
            ["m r A, B", "n m A, B", "r s A, B", "t m B", "x s B", "y x B", "z y B"],
            network
                .Branches.Select(branch =>
                    $"{network.Nodes[branch.To].Bus} {network.Nodes[branch.From].Bus} {branch.Phases}"
                )
                .Order()
        );
        Assert.Equal(
            network.Lines.Single(line => line.Name == "a").Branch,
            network.Lines.Single(line => line.Name == "b4").Branch
        );
        Assert.EndsWith(": b4.", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void RegulatorsWithBusesOfTheirOwnCarryAsMuchAsABank()
    {
        const string Others = """
            New Transformer.b like=a buses=[s.2 q.2]
            New RegControl.b transformer=b winding=2
            New Line.a r.1 m.1 phases=1
            New Line.b q.2 m.2 phases=1
            New Reactor.c s.3 o.3 phases=1 x=0.01
            New Line.c o.3 p.3 phases=1
            New Transformer.c like=a buses=[p.3 m.3]
            New RegControl.c transformer=c winding=2
            """;
        var bank = Build("New Transformer.b like=a buses=[s.2 r.2]\nNew Transformer.c like=a buses=[s.3 r.3]").Branches[
            0
        ];

        var network = Build(Others);

        var path = network.Branches[network.ParentOf(Array.FindIndex(network.Nodes, node => node.Bus == "m")) - 1];
        Assert.Equal(Phases.All, path.Phases);
        Assert.Equal(1, path.RatingKva / bank.RatingKva, 1e-6);
        Assert.Equal(0.1, path.MostBoostPu, 1e-9);
        Assert.Equal(
            ["a", "b"],
            ThreePhaseNetwork.Of(Read(Others), network).TapUnits.SelectMany(unit => unit.Regulators)
        );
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

    [Theory]
    [InlineData("", 0)]
    [InlineData("New Load.x bus1=y kv=12.47", 1)]
    public void AnOpenLineThatIsTheOnlyWayIsWarnedOfWhereItLeadsToLoad(string load, int count)
    {
        var warnings = new List<string>();
        var feeder = Read($"New Line.tie s x enabled=no\nNew Line.on x y\n{load}");

        NetworkBuilder.Build(feeder, new HashSet<int>(), 150, warnings);

        Assert.Equal(count, warnings.Count);
    }

    private static RadialNetwork Build(string further) =>
        NetworkBuilder.Build(Read(further), new HashSet<int>(), 150, []);

    private static Feeder Read(string further)
    {
        var script = InputFile.FromText("feeder.dss", $"{RegulatorOnA}\n{further}");
        return DssReader.Read(script, new UploadedFiles([script]));
    }
}
