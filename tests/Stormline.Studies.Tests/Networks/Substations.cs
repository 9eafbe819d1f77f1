namespace Stormline.Studies.Tests.Networks;

/// <summary>Small feeders for the studies that part an island from the dead grid.</summary>
internal static class Substations
{
    /// <summary>
    /// A 69 kV breaker and line, and a substation with two feeders that a tie joins. The north
    /// one has a generator and PV, and the south one a battery with 180 kWh above its reserve.
    /// </summary>
    public const string TwoFeeders = """
        new circuit.c basekv=69 bus1=grid
        new line.hv bus1=grid bus2=h1 switch=y
        new line.span bus1=h1 bus2=h2 length=1 units=kft
        new transformer.sub buses=[h2 bus] kvs=[69 12.47] kvas=[5000 5000] conns=[delta wye]
        new line.cbn bus1=bus bus2=n1 switch=y
        new line.n bus1=n1 bus2=n2 length=1 units=kft
        new line.mid bus1=n2 bus2=n3 switch=y
        new line.cbs bus1=bus bus2=s1 switch=y
        new line.tie bus1=n3 bus2=s1 switch=y enabled=n
        new load.homes bus1=n2 kv=12.47 kw=60 pf=0.95
        new load.mill bus1=n3 kv=12.47 kw=50 pf=0.95
        new load.shop bus1=s1.2 phases=1 kv=7.2 kw=20 pf=0.95
        new generator.diesel bus1=n1 kv=12.47 kva=1000 kw=0
        new pvsystem.roof bus1=n3 kv=12.47 kva=40 pmpp=40 irradiance=0.5
        new storage.cell bus1=s1 kv=12.47 kwrated=300 kva=300 kwhrated=225 kwhstored=225

        """;

    /// <summary>A substation whose file has no switch at all.</summary>
    public const string NoSwitch = """
        new circuit.c basekv=69 bus1=grid
        new transformer.sub buses=[grid bus] kvs=[69 12.47] kvas=[5000 5000] conns=[delta wye]
        new line.head bus1=bus bus2=a length=1 units=kft
        new load.homes bus1=a kv=12.47 kw=60 pf=0.95

        """;
}
