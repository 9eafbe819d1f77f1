using Stormline.Inputs;

namespace Stormline.Grid.Tests;

public class CoordinatesTests
{
    [Fact]
    public void ASpreadsheetsErrorOnTheFirstLineIsNoComment()
    {
        var file = InputFile.FromText("xy.csv", "a,#DIV/0!,5\nb,1,2 ! a note");

        var failure = Assert.Throws<InputException>(() => Coordinates.Read(file));

        Assert.Equal("xy.csv:1", Assert.Single(failure.Errors).Place);
    }

    [Theory]
    [InlineData("650, -97.5, 28.25\nFar,1,2")]
    [InlineData("// bus x y\n650   -97.5 28.25 ! the source\n\nfar\t1\t2\nlost\n")]
    [InlineData("Positions of 2024;;\nBus;X;Y\n;;\n650;-97,5;28,25\n\"far\";1;2;")]
    [InlineData("sep=,\nLatitude,Longitude,Name\n28.25,-97.5,650\n2,1,far")]
    [InlineData("650\t-97,5\t28,25\r\nfar.1.2 1 2")]
    [InlineData("bus,note,x,y\n650,,\"-97,5\",\"28,25\"\nfar,by the mill,1,2")]
    public void ReadsEachWayToWritePositions(string text)
    {
        var positions = Coordinates.Read(InputFile.FromText("xy.csv", text));

        Assert.Equal(2, positions.Count);
        Assert.Equal((-97.5, 28.25), (positions["650"].X, positions["650"].Y));
        Assert.Equal((1, 2), (positions["FAR"].X, positions["FAR"].Y));
    }

    [Theory]
    [InlineData("s,1,2\nb,1", "xy.csv:2")]
    [InlineData("s,1,2\nb,east,2", "xy.csv:2")]
    [InlineData("s,1x,2\nb,1,2", "xy.csv:1")]
    [InlineData("bus,x,y\ns,NaN,2\nb,1,2", "xy.csv:2")]
    [InlineData("", "xy.csv:1")]
    [InlineData("other,1,2", "xy.csv:1")]
    public void NamesTheLineOfAFault(string text, string place)
    {
        var exception = Assert.Throws<InputException>(() =>
            Feeders.Read("").WithCoordinates(InputFile.FromText("xy.csv", text))
        );

        Assert.Equal(place, Assert.Single(exception.Errors).Place);
    }

    [Theory]
    [InlineData("BusCoords xy.txt", 28, -97, false)]
    [InlineData("LatLongCoords xy.txt", -97, 28, true)]
    [InlineData("SetBusXY S y=4 x=3", 3, 4, false)]
    public void AScriptGivesPositions(string command, double x, double y, bool inDegrees) =>
        Assert.Equal(new Point(x, y, inDegrees), Feeders.Read(command, ("xy.txt", "S 28 -97")).Buses["s"].Position);

    [Theory]
    [InlineData("BusCoords other.txt", "", "none of the feeder's buses")]
    [InlineData("BusCoords other.txt", "far,1,2", "none of the feeder's buses")]
    [InlineData("Redirect other.txt", "\r\n", "other.txt:1: The file is empty")]
    public void AFileThatAddsNothingIsAWarning(string command, string text, string warning) =>
        Assert.Contains(
            warning,
            Assert.Single(Feeders.Read(command, ("other.txt", text)).Warnings),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("s,-97.05,28.02\nb,-97.04,28.03\nc,-97.03,28.03", true)]
    [InlineData("s,151.2,-33.8\nb,151.21,-33.8\nc,0,0", true)]
    [InlineData("bus,lon,lat\ns,0.1,0.1\nb,0.5,0.2", true)]
    [InlineData("bus,lon,lat\ns,500000,3100000\nb,501000,3100000", false)]
    [InlineData("s,0.1,0.1\nb,0.11,0.1\nc,0.12,0.1", false)]
    [InlineData("s,10,10\nb,11,10\nc,12,10", false)]
    [InlineData("s,10,10\nb,30,10\nc,30,50", false)]
    [InlineData("s,35.2,-80.8\nb,35.21,-80.8", false)]
    [InlineData("s,20,20\nb,20,20", false)]
    public void OnlyLongitudesAndLatitudesAreGeographic(string positions, bool expected)
    {
        var twoMiles = Feeders.Read(
            """
            New Line.one bus1=s bus2=b length=1 units=mi
            New Line.two bus1=b bus2=c length=1 units=mi
            """
        );

        Assert.Equal(expected, twoMiles.WithCoordinates(InputFile.FromText("xy.csv", positions)).IsGeographic());
    }
}
