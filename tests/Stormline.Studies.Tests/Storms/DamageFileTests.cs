using Stormline.Inputs;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Tests.Storms;

public sealed class DamageFileTests
{
    private const string Header = "scenario,probability,line,pole_type,failed_h,storm_end_h,repair_h,poles_down\n";

    private static readonly ExposedLine[] Lines = [new("Trunk", 3, 150), new("Spur", 2, 150)];

    private static IReadOnlyList<StormScenario> Read(string text) =>
        DamageFile.Read(InputFile.FromText("damage.csv", text), Lines, existingType: 1, []);

    [Fact]
    public void RowsAreGatheredByScenarioInAnyOrderAndLetterCase()
    {
        var storms = Read(Header + "Ike,0.75,SPUR,Class2,2,6,4.5,1\ncalm,0.25,,,,,,\nike,,Line.trunk,,0,,8,2");

        Assert.Equal(
            [("Ike", 0.75, 6.0), ("calm", 0.25, 0)],
            storms.Select(storm => (storm.Name, storm.Probability, storm.StormEndH))
        );
        Assert.Equal([new LineFailure(0, 1, 0, 8, 2), new LineFailure(1, 2, 2, 4.5, 1)], storms[0].Failures);
        Assert.Empty(storms[1].Failures);
    }

    [Fact]
    public void WithoutTheirColumnsScenariosAreEquallyLikelyAndPolesAreTheExistingOnes()
    {
        var storms = Read("scenario,line,failed_h,storm_end_h,repair_h,poles_down\n1,spur,2,6,4,1\n2,,,6,,");

        Assert.Equal([0.5, 0.5], storms.Select(storm => storm.Probability));
        Assert.Equal(1, storms[0].Failures[0].PoleType);
    }

    // Pandas writes a column of numbers this way once it has a blank, as a calm scenario's line is.
    [Fact]
    public void NumberedScenariosAndLinesMayHaveADecimalZero()
    {
        var file = InputFile.FromText(
            "damage.csv",
            Header + "1.0,0.5,7.0,,2,6,4,1.0\n1,,8.0,,2,6,4,1\n1.000,0.5,,,,,,"
        );

        var storms = DamageFile.Read(file, [new("8", 3, 150), new("7", 2, 150)], existingType: 1, []);

        Assert.Equal(["1", "1.000"], storms.Select(storm => storm.Name));
        Assert.Equal([0, 1], storms[0].Failures.Select(failure => failure.Line));
    }

    [Theory]
    [InlineData("", "damage.csv:1: The file has 0 scenarios")]
    [InlineData("1,1,trunc,class4,2,6,4,1", "damage.csv:2: Unknown line 'trunc'. Did you mean 'Trunk'?")]
    [InlineData(
        "1,1,spur,class2guyed,2,6,4,1",
        "damage.csv:2: Unknown pole type 'class2guyed'. Did you mean 'class2-guyed'?"
    )]
    [InlineData(
        "1,1,spur,class4,2,6,4,1\n1,1,SPUR,class4,4,6,4,1",
        "damage.csv:3: This scenario, line and pole type already have a row, at damage.csv:2"
    )]
    [InlineData("1,1,spur,class4,2,6,-4,1", "damage.csv:2: The column 'repair_h' has -4")]
    [InlineData("1,1,spur,class4,2,6,,1", "damage.csv:2: The column 'repair_h' is blank")]
    [InlineData("1,1,spur,class4,2,6,4,1.5", "damage.csv:2: The column 'poles_down' needs a whole number")]
    [InlineData("1,1,spur,class4,8,6,4,1", "damage.csv:2: The line fails after the storm ends")]
    [InlineData("1,1,spur,class4,2,,4,1", "damage.csv:2: Scenario '1' has no storm_end_h")]
    [InlineData("1,1,,class4,2,6,4,1", "damage.csv:2: This row has damage but no line")]
    [InlineData(",1,spur,class4,2,6,4,1", "damage.csv:2: The column 'scenario' is blank")]
    [InlineData(
        "1,1,spur,class4,2,6,4,1\n1,0.5,trunk,class4,2,6,4,1",
        "damage.csv:3: Scenario '1' has probability 0.5 here and 1 at damage.csv:2"
    )]
    [InlineData(
        "1,1,spur,class4,2,6,4,1\n1,1,trunk,class4,2,8,4,1",
        "damage.csv:3: Scenario '1' has storm_end_h 8 here and 6 at damage.csv:2"
    )]
    [InlineData("1,1,,,,6,,\n2,,,,,6,,", "damage.csv:3: Scenario '2' has no probability")]
    [InlineData("1,0.5,,,,6,,\n2,0.4,,,,6,,", "damage.csv:1: The probabilities sum to 0.9, not 1")]
    public void AFaultIsNamedWithItsPlace(string rows, string expected) =>
        Assert.StartsWith(
            expected,
            Assert.Single(Assert.Throws<InputException>(() => Read(Header + rows)).Errors).ToString(),
            StringComparison.Ordinal
        );

    [Fact]
    public void EveryFaultOfARowIsReportedAndNoneFollowsFromThem()
    {
        var rows = "1,half,mill,class9,soon,late,,x\n1,,spur,class4,2,,4,1";

        var errors = Assert.Throws<InputException>(() => Read(Header + rows)).Errors;

        Assert.All(errors, error => Assert.Equal("damage.csv:2", error.Place));
        Assert.Equal(
            ["half", "late", "mill", "class9", "soon", "repair_h", "x"],
            errors.Select(error => error.Message.Split('\'')[1])
        );
    }

    [Fact]
    public void ANameThatLooksLikeAFormulaIsWrittenAsTextAndReadsBack()
    {
        var text = DamageFile.Write([new StormScenario("=1+1", 1, 6, [])], Lines);

        Assert.DoesNotContain("\n=", text, StringComparison.Ordinal);
        Assert.Equal("=1+1", Read(text)[0].Name);
    }
}
