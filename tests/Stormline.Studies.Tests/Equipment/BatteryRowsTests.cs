using Stormline.Optimization.Linear;
using Stormline.Studies.Equipment;

namespace Stormline.Studies.Tests.Equipment;

public class BatteryRowsTests
{
    private readonly LinearModel model = new();

    [Theory]
    [InlineData(0, 76)]
    [InlineData(20, 57)]
    public void EveryDischargeIsPaidForFromTheCharge(double reserveKwh, double givenKwh)
    {
        var rows = new BatteryRows(model, new Battery(500, 100, 80, ReserveKwh: reserveKwh), steps: 3, stepHours: 0.5);

        Assert.Equal(givenKwh, Most(0.5 * Expression.Sum(Enumerable.Range(0, 3).Select(rows.OutputKw))), 6);
    }

    [Fact]
    public void ARoundTripLosesEnergyBothWays()
    {
        var rows = new BatteryRows(model, new Battery(100, 500, 0), steps: 2, stepHours: 1);

        Assert.Equal(100 * 0.95 * 0.95, Most(rows.OutputKw(1)), 6);
    }

    [Fact]
    public void ChargingMayHaveItsOwnEfficiency()
    {
        var battery = new Battery(100, 500, 0, Efficiency: 0.8) { ChargeEfficiency = 0.7 };
        var rows = new BatteryRows(model, battery, steps: 2, stepHours: 1);

        Assert.Equal(70, Most(rows.StoredKwh[0]), 6);
        Assert.Equal(56, Most(rows.OutputKw(1)), 6);
        Assert.Equal(70, battery.KwhAfter(-100, 1), 6);
    }

    [Fact]
    public void RatingsAndChargeGrowWithTheNumberOfUnits()
    {
        var rows = new BatteryRows(model, new Battery(60, 100, 100), 2, 1, model.Continuous(0, 2), mostUnits: 3);

        Assert.Equal(120, Most(rows.OutputKw(0)), 6);
        Assert.Equal(190, Most(rows.OutputKw(0) + rows.OutputKw(1)), 6);
    }

    [Fact]
    public void AFullBatteryThatRunsOneWayTakesNoPower()
    {
        var rows = new BatteryRows(model, new Battery(100, 100, 100), steps: 1, stepHours: 1);
        Assert.Equal(100 - (100 * 0.95 * 0.95), Most(-rows.OutputKw(0)), 6);

        rows.OneWayOnly(0);

        Assert.Equal(0, Most(-rows.OutputKw(0)), 6);
    }

    private double Most(Expression value)
    {
        model.Objective = -value;
        return ModelSolver.Solve(model, SolveLimits.None, TestContext.Current.CancellationToken)[value];
    }
}
