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

    [Theory]
    [InlineData("hour,kw\n0.0,0.5\n1.0,0.75\n2.0,1.0")]
    [InlineData(",hour,kw\n0,1.0,0.5\n1,2.0,0.75\n2,3.0,1.0")]
    [InlineData("hour;kw\n0,00;0,5\n1,00;0,75\n2,00;1")]
    [InlineData("0.000e+00,5.000e-01\n1.000e+00,7.500e-01\n2.000e+00,1.000e+00")]
    public void HoursMayHaveDecimals(string text) =>
        Assert.Equal([0.5, 0.75, 1], NumberSeries.Read(InputFile.FromText("shape.csv", text)));

    private static InputError Fault(Func<int, string> afterHour)
    {
        var rows = Enumerable.Range(0, 24).Select(hour => $"{hour}{afterHour(hour)}");
        var file = InputFile.FromText("shape.csv", string.Join('\n', rows.Prepend("hour,kw")));
        return Assert.Single(Assert.Throws<InputException>(() => NumberSeries.Read(file)).Errors);
    }
}
