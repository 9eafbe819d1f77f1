using System.Globalization;

namespace Stormline.Grid.Tests;

/// <summary>Loads, units and sources at the end of a 4 km line, with the voltages that OpenDSS finds there.</summary>
public sealed class UnitCaseTests
{
    private const string Source = "New Circuit.t bus1=s basekv=12.47 r1=0.1 x1=0.4 r0=0.2 x0=0.8\n";
    private const string Line = "New Line.f s b r1=0.3 x1=0.6 r0=0.7 x0=1.9 c1=0 c0=0 length=4 units=km\n";
    private const string Shape = "New LoadShape.p npts=3 interval=1 mult=[500 1500 900] useactual=yes\n";

    [Theory]
    [InlineData(Shape + "New Load.a bus1=b kw=10 pf=0.9 duty=p", "0.97345@-1.23")]
    [InlineData(Shape + "New Load.a bus1=b daily=p kw=200 pf=0.9", "0.99657@-0.16")]
    [InlineData("New Load.a bus1=b kw=1500 kvar=600 vminpu=0.7\nNew Load.c like=a kw=500 bus1=b", "0.96737@-1.74")]
    [InlineData(
        "New Load.a bus1=b.1.2.3.4 kw=900 rneut=0 xneut=0\nNew Load.u bus1=b.1.4 phases=1 kv=7.2 kw=400 model=2",
        "0.94959@-2.27"
    )]
    [InlineData("New Load.a bus1=b.1 phases=1 kv=7.2 xfkva=0 pf=0.98", "0.99946@-0.05")]
    [InlineData("New Generator.g bus1=b kva=300", "1.00920@0.99")]
    [InlineData("New Generator.g bus1=b kw=2000 pf=1 dispmode=loadlevel dispvalue=1.5", "1.00000@0.00")]
    [InlineData("New Generator.g bus1=b kw=2000 pf=1 status=fixed\nSet GenMult=0.2", "1.01583@2.03")]
    [InlineData("New PVSystem.p bus1=b pmpp=1000 kva=2000 kvar=1500 kvarmax=400", "1.01522@0.83")]
    [InlineData("New PVSystem.p bus1=b pmpp=2800 kva=2000 pf=0.9", "1.03535@0.84")]
    [InlineData("New PVSystem.p bus1=b pmpp=2000 kva=2000 irradiance=0 kvar=1000 varfollowinverter=y", "1.00000@0.00")]
    [InlineData("New PVSystem.p bus1=b pmpp=2000 kva=2000 kvar=1200 wattpriority=yes", "1.01583@2.03")]
    [InlineData("New Storage.p bus1=b kva=800 kwrated=2000 kwhrated=4000 state=discharging", "1.00654@0.82")]
    [InlineData("New Storage.p bus1=b kva=2000 kwhrated=4000 state=discharging", "1.00021@0.03")]
    public void ALoadOrUnitGivesTheVoltageOfOpenDss(string script, string voltage) =>
        AssertVoltage(voltage, Source + Line + script);

    [Theory]
    [InlineData(
        "New Circuit.t bus1=s basekv=12.47 mvasc3=50 mvasc1=50 model=ideal\n"
            + Line
            + "New Load.a bus1=b kw=1500 kvar=600 vminpu=0.7",
        "0.97852@-1.09"
    )]
    [InlineData(
        """
            New Circuit.t bus1=s.1 phases=1 basekv=7.2 mvasc3=20 mvasc1=15
            New Line.f phases=1 bus1=s.1 bus2=b.1 r1=1 x1=1
            New Load.u bus1=b.1 phases=1 kv=7.2 kw=400 kvar=100 vminpu=0.7
            Set VoltageBases=[12.47]
            """,
        "0.97551@-1.73"
    )]
    public void ASourceGivesTheVoltageOfOpenDss(string script, string voltage) => AssertVoltage(voltage, script);

    [Fact]
    public void Iowa240HasTheKvarOfOpenDss() =>
        Assert.Equal(731, Feeders.Public("iowa240/network.iowa240.dss").TotalKvar, tolerance: 0.5);

    private static void AssertVoltage(string expected, string script)
    {
        var parts = Array.ConvertAll(expected.Split('@'), part => double.Parse(part, CultureInfo.InvariantCulture));

        var voltage = PowerFlow.Solve(Feeders.ReadWhole(script)).Voltages.First(each => each.Bus == "b");

        Assert.Equal(parts[0], voltage.Pu, 2e-5);
        Assert.Equal(parts[1], voltage.AngleDeg, 0.01);
    }
}
