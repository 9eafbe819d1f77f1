using Stormline.Inputs;

namespace Stormline.Grid.Tests;

/// <summary>Scripts as exports and editors leave them.</summary>
public sealed class ScriptCaseTests
{
    [Theory]
    [InlineData("New Load.a bus1=s kw=100\0\r\n")]
    [InlineData("New Load.a bus1=s kw=100 \0\0\0 \n\0Solve")]
    [InlineData("New Load.a bus1=s kw=100 ! a\0note\0\n")]
    public void PassesOverStrayZeroBytes(string script) => Assert.Equal(100, Feeders.Read(script).Loads["a"].Kw);

    [Theory]
    [InlineData("csvfile=x.csv", "0.5\r\n\"1,250.5\"\r\n\r\n")]
    [InlineData("csvfile=x.csv", "0.5,,\n1250.5,a note\n,,")]
    [InlineData("csvfile=x.csv", "\"0,5\"\n\"1.250,500\"")]
    [InlineData("pqcsvfile=x.csv", "0,5;7\n1.250,5;8")]
    [InlineData("pqcsvfile=x.csv", "0,5\t7\n1250,5\t8")]
    [InlineData("pqcsvfile=x.csv", "0.5,\t7\n1250.5,\t8")]
    [InlineData("mult=(file=x.csv col=2)", " 1  0.5\n2\t1250.5")]
    [InlineData("mult=(file=x.csv col=2 header=yes)", "sep=;\nhour;kW\n1;0,5\n2;1250,5")]
    [InlineData("mult=(file=x.csv col=2 header=yes)", "hour,kW\n1,0.5\n2,\"1,250.5\"")]
    public void ReadsAShapeAsSpreadsheetsSaveIt(string source, string text)
    {
        var feeder = Feeders.Read($"New LoadShape.p {source}\nNew Load.a bus=s kw=1 daily=p", ("x.csv", text));

        Assert.Equal([0.5, 1250.5], feeder.Loads[0].Shape!.Multipliers);
        Assert.Empty(feeder.Warnings);
    }

    [Theory]
    [InlineData("csvfile=x.csv", "1\n0,75")]
    [InlineData("pqcsvfile=x.csv", "500,7\n1,250.5,8")]
    public void WarnsOfACommaThatMayBeInsideANumber(string source, string text)
    {
        var feeder = Feeders.Read($"New LoadShape.p {source}\nNew Load.a bus=s kw=1 daily=p", ("x.csv", text));

        Assert.Contains("x.csv:2: As in OpenDSS, a comma", Assert.Single(feeder.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("New Load.a bus1=s kw=1\00\n")]
    [InlineData("New Load.a bus1=s ! a no\0\0\0\0\0\0\0\0w=100\n")]
    [InlineData("\u007FELF\u0002\u0001\0\0\0\u0003\0>\0\n")]
    public void RefusesZeroBytesWhereTextMayBeLost(string script)
    {
        var error = Assert.Throws<InputException>(() => Feeders.Read(script)).Errors[0];

        Assert.Equal("master.dss:2", error.Place);
        Assert.Contains("zero byte", error.Message, StringComparison.Ordinal);
    }
}
