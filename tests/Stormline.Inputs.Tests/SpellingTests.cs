namespace Stormline.Inputs.Tests;

public class SpellingTests
{
    private static readonly string[] Known = ["new", "Trunk", "b6", "timeLimitSeconds"];

    [Theory]
    [InlineData("trunc", "Trunk")]
    [InlineData("NWE", "new")]
    [InlineData("b7", "b6")]
    [InlineData("limit", "timeLimitSeconds")]
    public void SuggestsANameThatResemblesTheWrittenOne(string written, string meant)
    {
        Assert.Equal($" Did you mean '{meant}'?", Spelling.Suggest(written, Known));
        Assert.Equal($" Did you mean '{meant}'?", Spelling.SuggestNearest(written, Known));
    }

    [Theory]
    [InlineData("hospital")]
    [InlineData("x")]
    [InlineData("")]
    public void SuggestsNothingForANameFarFromAll(string written) => Assert.Empty(Spelling.Suggest(written, Known));

    [Fact]
    public void NamesTheNearestWithoutSayingThatItWasMeant() =>
        Assert.Equal(" The nearest known one is 'Trunk'.", Spelling.SuggestNearest("truthful", Known));
}
