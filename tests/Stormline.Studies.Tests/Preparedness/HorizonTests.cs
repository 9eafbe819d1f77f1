using Stormline.Inputs;
using Stormline.Studies.Preparedness;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Preparedness;

/// <summary>One line fails at hour 0 of a storm of 10 hours, takes 200 to mend, and feeds 200 kW.</summary>
public sealed class HorizonTests
{
    private const double HourOut = (14 * 200) + 225;

    private static PreparednessResult Run(string overrides) =>
        PreparednessRuns.Run(new DiskFiles(TestPaths.Case("outage-past-the-horizon")), overrides);

    [Theory]
    [InlineData("{}", 210)]
    [InlineData("""{ "stepHours": 1 }""", 210)]
    [InlineData("""{ "horizonHours": 300 }""", 210)]
    [InlineData("""{ "substationOutage": { "fromHour": 400, "hours": 20 } }""", 230)]
    public void TheHorizonCoversTheOutage(string overrides, double hoursOut)
    {
        var result = Run(overrides);

        Assert.Equal(hoursOut, result.Scenarios[0].OutageHours, 1e-6);
        Assert.Equal((hoursOut * 14 * 200) + (210 * 225), result.Objective!.Value, 0.01);
        Assert.True(result.Request.HorizonHours > hoursOut);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void WithNoCrewOfItsOwnAUtilityHiresOne()
    {
        var result = Run("""{ "crews": { "own": 0, "available": 3 } }""");

        Assert.Equal((210 * HourOut) + 4285, result.Objective!.Value, 0.01);
        Assert.Contains("the saving is understated", result.Warnings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{ "horizonHours": 48 }""", "48", "Leave horizonHours out")]
    [InlineData("""{ "horizonHours": 220, "substationOutage": { "fromHour": 214, "hours": 9 } }""", "220", "100%")]
    [InlineData("""{ "crews": { "own": 0 } }""", "412", "no crew")]
    public void AHorizonThatCutsLossesOffIsTheFirstWarning(string overrides, string horizon, string detail)
    {
        var warning = Run(overrides).Warnings[0];

        Assert.StartsWith($"The horizon of {horizon} hours cuts losses off.", warning, StringComparison.Ordinal);
        Assert.Contains(detail, warning, StringComparison.Ordinal);
    }
}
