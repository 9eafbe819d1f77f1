using Stormline.Inputs;

namespace Stormline.Grid.Tests;

public class CoordinatesTests
{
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

        Assert.Equal((2, new Point(-97.5, 28.25), new Point(1, 2)), (positions.Count, positions["650"], positions["FAR"]));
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
            Feeders.Read("").WithCoordinates(InputFile.FromText("xy.csv", text)));

        Assert.Equal(place, Assert.Single(exception.Errors).Place);
    }

    [Theory]
    [InlineData("BusCoords xy.txt", 28, -97)]
    [InlineData("LatLongCoords xy.txt", -97, 28)]
    [InlineData("SetBusXY S y=4 x=3", 3, 4)]
    public void AScriptGivesPositions(string command, double x, double y) =>
        Assert.Equal(new Point(x, y), Feeders.Read(command, ("xy.txt", "S 28 -97")).Buses["s"].Position);
}
