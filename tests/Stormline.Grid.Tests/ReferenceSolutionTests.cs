using Stormline.Inputs;

namespace Stormline.Grid.Tests;

/// <summary>Compares the power flow with the reports of OpenDSS itself.</summary>
public class ReferenceSolutionTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("ieee13/IEEE13Nodeckt.dss", "reg1:9 reg2:6 reg3:9", 3567.1, 1736.5, 112.4)]
    [InlineData("ieee34/ieee34Mod1.dss", "reg1a:12 reg1b:5 reg1c:5 reg2a:13 reg2b:11 reg2c:12", 2030.8, 284.5, 270.1)]
    [InlineData(
        "ieee123/IEEE123Master.dss",
        "reg1a:7 reg2a:-1 reg3a:0 reg3c:-1 reg4a:8 reg4b:1 reg4c:5",
        3621.6,
        1323.9,
        95.3
    )]
    public void MatchesTheReferenceVoltagesAtTheReferenceTaps(
        string master,
        string taps,
        double kw,
        double kvar,
        double lossKw
    )
    {
        var reference = ReadTable($"{master}/../reference-voltages.csv")
            .Rows.Select(row =>
                (row.Text("bus"), (int)row.Number("phase"), row.Number("v_pu"), row.Number("angle_deg"))
            );

        var flow = PowerFlow.Solve(Feeders.Public(master, Hold(taps)));

        AssertVoltages([.. reference], flow, tolerancePu: 0.001);
        AssertTotals(flow, kw, kvar, lossKw);
    }

    [Fact]
    public void MatchesTheReferenceVoltagesOfThe8500NodeFeeder()
    {
        const string Taps =
            "feeder_rega:2 feeder_regb:2 feeder_regc:1 vreg2_a:10 vreg2_b:6 vreg2_c:2 "
            + "vreg3_a:16 vreg3_b:10 vreg3_c:1 vreg4_a:12 vreg4_b:12 vreg4_c:5";
        var reference =
            from row in ReadTable("ieee8500/reference/IEEE8500_EXP_VOLTAGES.CSV").Rows
            from i in Enumerable.Range(1, 3)
            where row.Number($"node{i}") > 0
            select (row.Text("bus"), (int)row.Number($"node{i}"), row.Number($"pu{i}"), row.Number($"angle{i}"));

        var flow = PowerFlow.Solve(Feeders.Public("ieee8500/Master.dss", Hold(Taps)));

        AssertVoltages([.. reference], flow, tolerancePu: 0.005);
        AssertTotals(flow, 11983.7, 1385.2, 1210.3);
    }

    [Fact]
    public void Ieee13FindsItsTapsUnaided() =>
        Assert.Equal([9, 6, 9], PowerFlow.Solve(Feeders.Public("ieee13/IEEE13Nodeckt.dss")).Taps.Values);

    [Fact]
    public void The8500NodeFeederFindsItsTapsAndCapacitorsUnaided()
    {
        var flow = PowerFlow.Solve(Feeders.Public("ieee8500/Master.dss"));

        Assert.Equal([2, 2, 1, 10, 6, 2, 16, 10, 1, 12, 12, 5], flow.Taps.Values);
        Assert.Equal(Enumerable.Repeat(1, 10), flow.CapacitorSteps.Values);
    }

    [Theory]
    [InlineData("ieee34/ieee34Mod2.dss")]
    [InlineData("ieee123/IEEE123Switches.dss")]
    [InlineData("ieee8500/Master-unbal.dss")]
    [InlineData("ieee342/Master.dss")]
    public void SettlesUnderItsOwnControls(string master)
    {
        var flow = PowerFlow.Solve(Feeders.Public(master));

        Assert.True(flow is { Converged: true, ControlsSettled: true, UnfedLoads: [] });
        Assert.All(flow.Voltages, voltage => Assert.InRange(voltage.Pu, 0.88, 1.07));
    }

    private static Table ReadTable(string path) => Table.Read(Feeders.PublicFiles().Open(path, "test"), ["bus"]);

    private static string Hold(string taps) =>
        string.Concat(
            taps.Split(' ')
                .Select(tap => tap.Split(':'))
                .Select(tap => $"Transformer.{tap[0]}.wdg=2 tap=({tap[1]} 0.00625 * 1 +)\n")
        ) + "Set Controlmode=OFF";

    private static void AssertTotals(PowerFlowResult flow, double kw, double kvar, double lossKw)
    {
        Assert.Equal(kw, flow.Supplies[0].Kw, tolerance: kw * 0.0005);
        Assert.Equal(kvar, flow.Supplies[0].Kvar, tolerance: kw * 0.0005);
        Assert.Equal(lossKw, flow.LossKw, tolerance: lossKw * 0.002);
    }

    private void AssertVoltages(
        List<(string Bus, int Phase, double Pu, double AngleDeg)> reference,
        PowerFlowResult flow,
        double tolerancePu
    )
    {
        var found = flow.Voltages.ToDictionary(voltage => (voltage.Bus.ToUpperInvariant(), voltage.Phase));
        var errors = reference.ConvertAll(row =>
            (row.Bus, Found: found[(row.Bus.ToUpperInvariant(), row.Phase)], row.Pu, row.AngleDeg)
        );
        var largestPu = errors.Max(each => Math.Abs(each.Found.Pu - each.Pu));
        output.WriteLine($"Largest error: {largestPu:0.000000} p.u. over {errors.Count} nodes");

        Assert.True(flow.Converged);
        Assert.Equal(reference.Count, found.Count);
        Assert.All(errors, each => Assert.Equal(each.Pu, each.Found.Pu, tolerancePu));
        Assert.All(errors, each =>
            Assert.Equal(0, Math.IEEERemainder(each.Found.AngleDeg - each.AngleDeg, 360), tolerance: 0.1)
        );
    }
}
