using Stormline.Inputs;

namespace Stormline.Grid.Tests;

public sealed class DssFeederTests : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    [Fact]
    public void ALoadBehindAResistanceHasItsClosedFormVoltage()
    {
        File.WriteAllText(
            path,
            """
            New Circuit.Two bus1=a basekv=10 pu=1 mvasc3=1e9 mvasc1=1e9
            New Line.Ab bus1=a bus2=b r1=2 x1=0 r0=2 x0=0 c1=0 c0=0 length=1 normamps=100
            New Load.b bus1=b kv=10 kw=1000 kvar=0
            """
        );

        var feeder = DssFeeder.Read(path);
        var flow = feeder.SolvePowerFlow();

        // v (1 - v) = P R / kV², and the current is P / (√3 kV v).
        var pu = (1 + Math.Sqrt(1 - (4 * 0.02))) / 2;
        Assert.Equal(("Two", 1000, true), (feeder.Name, feeder.TotalKw, flow.Converged));
        Assert.Equal(pu, flow.Voltages.Single(voltage => voltage is { Bus: "b", Phase: 2 }).Pu, 1e-5);
        Assert.Equal(1000 * (1 - pu) / pu, flow.LossKw, 0.01);
        Assert.Equal(1 / Math.Sqrt(3) / pu, flow.LineLoadings["AB"], 1e-4);
    }

    [Fact]
    public void AFaultNamesItsFileAndLine()
    {
        File.WriteAllText(path, "New Circuit.Two\nNew Load.b bus1=sourcebus kw=lots");

        var fault = Assert.Single(Assert.Throws<InputException>(() => DssFeeder.Read(path)).Errors);

        Assert.EndsWith($"{Path.GetFileName(path)}:2", fault.Place);
    }

    public void Dispose() => File.Delete(path);
}
