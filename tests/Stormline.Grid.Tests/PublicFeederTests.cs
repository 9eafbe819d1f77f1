namespace Stormline.Grid.Tests;

public class PublicFeederTests
{
    [Theory]
    [InlineData("ieee13/IEEE13Nodeckt.dss", 16, 12, 15, 3466, 2102, 5, 3, 2, 1)]
    [InlineData("ieee34/ieee34Mod1.dss", 37, 32, 68, 1769, 1044, 8, 6, 2, 0)]
    [InlineData("ieee34/ieee34Mod2.dss", 56, 51, 38, 1769, 1044, 8, 6, 2, 0)]
    [InlineData("ieee123/IEEE123Master.dss", 132, 126, 91, 3490, 1920, 8, 7, 4, 8)]
    [InlineData("ieee123/IEEE123Switches.dss", 130, 126, 91, 3490, 1920, 8, 7, 4, 8)]
    [InlineData("ieee8500/Master.dss", 4876, 3703, 1177, 10773.2, 2700, 1190, 12, 10, 43)]
    [InlineData("ieee8500/Master-unbal.dss", 4876, 3703, 2354, 10773.2, 2700, 1190, 12, 10, 43)]
    [InlineData("ieee342/Master.dss", 390, 1245, 624, 42210.4, 25704, 70, 0, 0, 80)]
    public void GivesThePublishedCountsWithoutWarnings(
        string master,
        int buses,
        int lines,
        int loads,
        double kw,
        double kvar,
        int transformers,
        int regulators,
        int capacitors,
        int switches
    )
    {
        var feeder = Feeders.Public(master);

        Assert.Equal((buses, lines, loads), (feeder.Buses.Count, feeder.Lines.Count, feeder.Loads.Count));
        Assert.Equal(kw, feeder.TotalKw, tolerance: 0.05);
        Assert.Equal(kvar, feeder.TotalKvar, tolerance: 0.5);
        Assert.Equal(
            (transformers, regulators, capacitors),
            (feeder.Transformers.Count, feeder.Regulators.Count, feeder.Capacitors.Count)
        );
        Assert.Equal(switches, feeder.Lines.Count(line => line.CanSwitch));
        Assert.All(feeder.Warnings, text => Assert.Contains("is at 230 kV", text, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("ieee13/IEEE13Nodeckt.dss", "692675 684652")]
    [InlineData("ieee34/ieee34Mod1.dss", "")]
    [InlineData("ieee123/IEEE123Switches.dss", "L61 L62 L63 L64 L65")]
    public void FindsTheUndergroundConfigurations(string master, string cables) =>
        Assert.Equal(
            cables,
            string.Join(
                ' ',
                Feeders.Public(master).Lines.Where(line => line.Kind == LineKind.Cable).Select(line => line.Name)
            )
        );

    [Fact]
    public void ReadsTiesAndCoordinatesOfIeee123()
    {
        var feeder = Feeders
            .Public("ieee123/IEEE123Switches.dss")
            .WithCoordinates(Feeders.PublicFiles().Open("ieee123/BusCoords.dat", "test"));

        Assert.Equal(
            [("Sw7", LineEnds.To), ("Sw8", LineEnds.To)],
            feeder.Lines.Where(line => line.IsOpen).Select(line => (line.Name, line.OpenEnds))
        );
        Assert.Equal(new Point(700, 1500), feeder.Buses["1"].Position);
        Assert.Equal((4.16, 0.48), (feeder.Buses["114"].BaseKv, feeder.Buses["610"].BaseKv));
        Assert.Equal(300, feeder.Lines["l109"].LengthFt);
    }

    [Fact]
    public void ReadsTheServiceDropsAndTiesOfThe8500NodeFeeder()
    {
        var feeder = Feeders.Public("ieee8500/Master.dss");

        Assert.Equal(1177, feeder.Lines.Count(line => line.Kind == LineKind.Secondary));
        Assert.Equal(5, feeder.Lines.Count(line => line.IsOpen));
        Assert.True(Assert.Single(feeder.Reactors).IsSeries);
        Assert.Equal(9, feeder.CapacitorControls.Count);
    }
}
