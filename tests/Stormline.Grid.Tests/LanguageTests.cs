using Stormline.Inputs;

namespace Stormline.Grid.Tests;

public class LanguageTests
{
    [Theory]
    [InlineData("New Load.a bus1=s kW=30 kvar=40")]
    [InlineData("n OBJECT=load.a 3 s 12.47 30 0.6")]
    [InlineData("New \"Load.a\",bus = 's.1.2.3',kw = {60 2 /},kvar=(2 3 ^ 5 *) // a comment")]
    [InlineData("New Load.a bus=s daily= kw=1!kw=2\n~kw=30\nmore pf=0.6\nm yearly=\"\"")]
    [InlineData("New Load.a bus=s kw=3 kvar=4\nNew Monitor.m Load.a 1\n~ mode=0\nEdit Load.A kw=30")]
    [InlineData("New Load.a bus=s kw=1 pf=.6\nLoad.a.kw=2\na.kw=3\nkw=30")]
    [InlineData("New Load.a bus=s kw=1\nNew LineCode.c\nSelect Load.a\n~ kva=50 pf=.6")]
    [InlineData("New Load.b bus=s kw=30 pf=.6 enabled=no\nNew Load.a bus=s kw=7 like=b")]
    [InlineData("New Load.a bus=s kw=1\nNew Load.ba bus=s kw=0\nBatchEdit Load.^A kw=30 pf=.6")]
    [InlineData("New Load.a bus=s kw=30 pf=.6\n/* an old size\nLoad.a.kw=1\n*/\n/* Load.a.kw=2 */")]
    [InlineData("New Load.a bus=s kw=30 pf=.6\nNew Load.b bus=s kw=1\nDisable Load.*\nEnable Load.a")]
    [InlineData("var @size=30 @bus=s\nNew Load.a bus=@bus.1.2.3 kw=@size pf=.6")]
    [InlineData("var @half=15\nNew Load.a bus=s kw=(@half 2 *) pf=.6 conn=WG")]
    [InlineData("New Load.a bus=s xfkva=200 pf=.6\nSet AllocationFactors=0.25")]
    [InlineData("New Load.a bus=s kwh=7440 kwhdays=31 cfactor=3 pf=.6")]
    [InlineData("New Load.a bus=s kw=30 pf=.6\nsolve mode=snap\nShow voltages\nPlot circuit\nExport y a.csv\ncalcv")]
    [InlineData("New Load.b bus=s kw=1\nClear\nNew Circuit.x basekv=12.47 bus1=s\nNew Load.a bus=s kw=30 pf=.6")]
    public void ReadsEachWayToWriteALoad(string script)
    {
        var feeder = Feeders.Read(script);

        Assert.Equal((30, 40), (Math.Round(feeder.TotalKw, 9), Math.Round(feeder.TotalKvar, 9)));
        Assert.Equal("s", feeder.Loads["A"].Bus);
        Assert.Empty(feeder.Warnings);
    }

    [Fact]
    public void VariablesStandInArrays()
    {
        var feeder = Feeders.Read("var @low=x @kv=4.16\nNew Transformer.t buses=[s, @low.1.2.3] kvs=[12.47 @KV]");

        Assert.Equal(4.16, feeder.Buses["x"].BaseKv);
    }

    [Fact]
    public void SpellsNamesAsTheFileFirstDoes()
    {
        var feeder = Feeders.Read(
            "New Load.Mill bus1=Far kw=1\nNew Line.Main S FAR length=1 units=ft\nEdit line.MAIN bus2=far"
        );

        Assert.Equal(["s", "Far"], feeder.Buses.Names);
        Assert.Equal(
            ("Main", "Far", "master.dss:3"),
            (feeder.Lines[0].Name, feeder.Lines[0].To.Bus, feeder.Lines[0].Place)
        );
    }

    [Fact]
    public void RedirectReturnsToItsFolderAndCompileStays()
    {
        var feeder = Feeders.Read(
            "Redirect .\\PARTS\\a.DSS\nRedirect c\nCompile (parts/Empty.dss)\nRedirect d.dss",
            ("parts/A.dss", "Redirect b.dss"),
            ("parts/b.dss", "New Load.b bus=s kw=1"),
            ("c.dss", "New Load.c bus=s kw=1"),
            ("parts/c.dss", "New Load.wrong bus=s kw=1"),
            ("parts/empty.dss", ""),
            ("d.dss", "New Load.wrong bus=s kw=1"),
            ("parts/d.dss", "New Load.d bus=s kw=1")
        );

        Assert.Equal(["parts/b.dss:1", "c.dss:1", "parts/d.dss:1"], feeder.Loads.Select(load => load.Place));
    }

    [Fact]
    public void FindsAFileNamedByItsAuthorsFullPath()
    {
        var feeder = Feeders.Read(
            @"Redirect 'C:\Users\a b\model\parts\loads.dss'",
            ("parts/Loads.dss", "New Load.a bus=s kw=1")
        );

        Assert.Single(feeder.Loads);
        Assert.Contains(
            "'parts/Loads.dss' is read in its place",
            Assert.Single(feeder.Warnings),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("Nwe Load.a", "'Nwe' is not a command")]
    [InlineData("New Laod.a bus=s\n~ kw=1", "Did you mean 'Load'?")]
    [InlineData("New Line.a s b lenght=1", "Did you mean 'length'?")]
    [InlineData("New Line.a s b length=1O", "length=1O is not a number")]
    [InlineData("New Line.a s b length=(1 0 /)", "is not a number")]
    [InlineData("New Line.a s b length=(1 2)", "is not a number")]
    [InlineData("New Line.a s b length=-1", "must not be negative")]
    [InlineData("New Line.a s b units=yd", "must be one of")]
    [InlineData("New Line.a s b linecode=x", "LineCode.x is not defined")]
    [InlineData("New Line.a s b rmatrix=[1 | 2 3]", "is not a 3 by 3 matrix")]
    [InlineData("New Line.a s b.A", "node numbers")]
    [InlineData("New Line.a s", "needs bus2")]
    [InlineData("New Load.a bus=s kw=", "is not a number")]
    [InlineData("New Load.a bus=s kw=1,5", "between -1 and 1")]
    [InlineData("New Transformer.t buses=[s]", "needs a bus for winding 2")]
    [InlineData("New RegControl.r transformer=t", "Transformer.t is not defined")]
    [InlineData("New Fuse.f Line.x", "Line.x is not defined")]
    [InlineData("Load.x.kw=1", "Load.x is not defined")]
    [InlineData("New Load.a bus=s kw=1 conn=star", "must be wye or delta")]
    [InlineData("Open Line.x", "Line.x is not defined")]
    [InlineData("BatchEdit Load.a( kw=1", "regular expression")]
    [InlineData("Set loadmlut=2", "Did you mean 'loadmult'?")]
    [InlineData("Set year=2020\nNew Load.a bus=s kw=1", "would multiply a load by more than 1000")]
    [InlineData("New Circuit.again", "second circuit")]
    [InlineData("Redirect gone.dss", "'gone.dss' is not in the upload")]
    [InlineData("Redirect ../../outside.dss", "leaves the upload")]
    [InlineData("Redirect MASTER.dss", "cycle: master.dss -> master.dss")]
    public void NamesTheLineOfAFault(string script, string message)
    {
        var error = Assert.Single(Assert.Throws<InputException>(() => Feeders.Read(script)).Errors);

        Assert.Equal("master.dss:2", error.Place);
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ReportsAllFaultsTogether()
    {
        var exception = Assert.Throws<InputException>(() =>
            Feeders.Read("New Load.a bus=s kw=x\nNew Line.a s b\n~ length=y")
        );

        Assert.Equal(["master.dss:2", "master.dss:4"], exception.Errors.Select(error => error.Place).Order());
    }

    [Theory]
    [InlineData(40, 1, "more than 32 deep")]
    [InlineData(30, 2, "more lines or files than any feeder has")]
    public void RefusesRedirectsWithoutEnd(int depth, int width, string message)
    {
        var files = Enumerable
            .Range(0, depth + 1)
            .Select(i =>
                ($"{i}.dss", string.Concat(Enumerable.Repeat($"Redirect {i + 1}.dss\n", i < depth ? width : 0)))
            );

        var exception = Assert.Throws<InputException>(() => Feeders.Read("Redirect 0.dss", [.. files]));

        Assert.Contains(message, Assert.Single(exception.Errors).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("New Isource.i bus1=s amps=5", "Isource is not modelled")]
    [InlineData("New InvControl.i mode=voltvar", "InvControl is not modelled")]
    [InlineData("DOScmd dir", "'doscmd' is not run")]
    [InlineData("Reduce", "'reduce' is not run")]
    [InlineData("New Line.a s b length=2", "thousands of feet")]
    [InlineData("Edit Load.gone kw=1\n~ pf=1", "Load.gone is not defined. As in OpenDSS, this line does nothing")]
    [InlineData("Disable Line.gone", "Line.gone is not defined")]
    [InlineData("New Load.a bus=s", "10 kW")]
    [InlineData("New Load.a bus=x kw=1", "joins the bus 'x'")]
    [InlineData("New Load.a bus=s kw=1 kv=0.48", "rated 0.48 kV on a 12.47 kV bus")]
    [InlineData("New Load.a bus=s kw=1 daily=gone", "LoadShape.gone is not defined")]
    [InlineData("New Load.a bus=s kw=(1", "is not closed")]
    [InlineData("New Line.a s b length=0,3 units=km", "Decimals need a point")]
    [InlineData("New PVSystem.p bus1=s newer=1", "no property 'newer'")]
    [InlineData("New Vsource.source pu=1", "already defined")]
    [InlineData("BusCoords gone.csv", "'gone.csv' was not found")]
    [InlineData("Set VoltageBases=[115]", "nothing near 12.47 kV")]
    [InlineData("/* never closed", "rest of the file")]
    public void WarnsOfWhatItSkipsOrAssumes(string script, string message)
    {
        var warning = Assert.Single(Feeders.Read(script).Warnings);

        Assert.StartsWith("master.dss:2: ", warning, StringComparison.Ordinal);
        Assert.Contains(message, warning, StringComparison.Ordinal);
    }

    [Fact]
    public void CutsARepeatedWarningShort()
    {
        var feeder = Feeders.Read(string.Concat(Enumerable.Range(0, 100).Select(i => $"New Line.l{i} s b{i}\n")));

        Assert.EndsWith("There are 99 more like this.", Assert.Single(feeder.Warnings), StringComparison.Ordinal);
    }
}
