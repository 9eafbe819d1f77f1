namespace Stormline.Grid.Tests;

/// <summary>What a unit can give in a study, apart from what it gives in the normal state.</summary>
public sealed class UnitRatingTests
{
    [Theory]
    [InlineData("kva=250 kw=50", 200, 50)]
    [InlineData("kva=250 kw=0", 200, 0)]
    [InlineData("mva=0.25 kw=50 pf=0.9", 225, 50)]
    [InlineData("kva=250 kw=240", 240, 240)]
    [InlineData("kva=250", 200, 1000)]
    [InlineData("kw=1500 pf=1", 1500, 1500)]
    public void RatesAGeneratorByItsKvaWhereItHasOne(string properties, double ratedKw, double kw)
    {
        var generator = Feeders.Read($"New Generator.g bus1=s {properties}").Generators["g"];

        Assert.Equal((ratedKw, kw), (generator.RatedKw, generator.Kw));
    }
}
