using Stormline.Studies.Equipment;

namespace Stormline.Studies.Tests.Equipment;

public class BatteryTests
{
    [Theory]
    [InlineData(10, 1, 10)]
    [InlineData(80, 0.1, 50)]
    [InlineData(80, 2, 20)]
    [InlineData(-80, 0.1, -50)]
    [InlineData(-80, 2, -25)]
    public void OutputStopsAtTheRatingTheReserveOrAFullCharge(double wantedKw, double hours, double kw) =>
        Assert.Equal(kw, new Battery(50, 100, 60, Efficiency: 0.8, ReserveKwh: 10).Possible(wantedKw, hours), 9);
}
