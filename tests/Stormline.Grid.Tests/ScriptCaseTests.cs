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
