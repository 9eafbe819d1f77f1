using Stormline.Inputs;
using Stormline.Studies.Storms;
using Stormline.Uncertainty.Poles;

namespace Stormline.Studies.Tests.Storms;

public sealed class PoleOptionsTests
{
    private static IFragility Pole(string type, PoleOptions? options = null) =>
        (options ?? new PoleOptions()).Fragilities(new InputErrors())[
            PoleType.IndexOf(type, "", new InputErrors())!.Value
        ];

    [Theory]
    [InlineData("class2", 120_500)]
    [InlineData("class3", 98_500)]
    [InlineData("class4", 79_400)]
    public void AMedianPoleHasItsClassStrength(string type, double ftLb) =>
        Assert.Equal(ftLb, Assert.IsType<WoodPole>(Pole(type)).StrengthFtLb(0), 50.0);

    [Theory]
    [InlineData("class2", 150, 192)]
    [InlineData("class3", 150, 175)]
    [InlineData("class4", 150, 160)]
    [InlineData("class2", 250, 160)]
    [InlineData("class3", 250, 146)]
    [InlineData("class4", 250, 132)]
    public void MedianFailureGustsAreWithinThreePercentOfTheReference(string type, double spanFt, double mph) =>
        Assert.Equal(mph, Pole(type).FailureGustMph(0, spanFt), 0.03 * mph);

    [Fact]
    public void GuysMultiplyTheStrength() =>
        Assert.Equal(
            1.5,
            Math.Pow(Pole("class3-guyed").FailureGustMph(-1, 150) / Pole("class3").FailureGustMph(-1, 150), 2),
            1e-9
        );

    [Fact]
    public void ACurveReplacesItsTypeAndCarriesOverToTheGuyedOne()
    {
        var aged = new PoleOptions
        {
            GuyMultiplier = 4,
            Curves = new Dictionary<string, FragilityCurve> { ["Class4"] = new() { MedianMph = 130 } },
        };

        Assert.Equal(130, Pole("class4", aged).FailureGustMph(0, 150));
        Assert.Equal(260, Pole("class4-guyed", aged).FailureGustMph(0, 150));
        Assert.IsType<WoodPole>(Pole("class3", aged));
    }
}
