namespace Stormline.Inputs.Tests;

public class NumberedSeriesTests
{
    [Theory]
    [InlineData("")]
    [InlineData(",")]
    public void HoursAloneAreNotTakenForValues(string rest) =>
        Assert.Contains("only count the rows", Fault(_ => rest).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(0, "shape.csv:2")]
    [InlineData(5, "shape.csv:7")]
    public void ABlankValueIsAFaultOfItsOwnLine(int blankHour, string place) =>
        Assert.Equal(place, Fault(hour => hour == blankHour ? "," : ",52").Place);

    private static InputError Fault(Func<int, string> afterHour)
    {
        var rows = Enumerable.Range(0, 24).Select(hour => $"{hour}{afterHour(hour)}");
        var file = InputFile.FromText("shape.csv", string.Join('\n', rows.Prepend("hour,kw")));
        return Assert.Single(Assert.Throws<InputException>(() => NumberSeries.Read(file)).Errors);
    }
}
