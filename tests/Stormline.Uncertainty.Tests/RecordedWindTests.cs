using System.Globalization;
using MathNet.Numerics.Distributions;
using Stormline.Testing;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty.Tests;

public sealed class RecordedWindTests
{
    // A lognormal curve in the peak wind of the radii, with its median at 62 kt and dispersion 0.33, errs by 0.17.
    [Fact]
    public void TheWindExplainsRecordedOutagesAsWellAsTheRadiiAlone()
    {
        var read = TrackFile.Open(Atlantic.Record());
        var wind = new WindOptions { SurfaceFactor = WindField.SeaSurfaceFactor, GustFactor = 1 };

        var misses =
            from line in File.ReadLines(TestPaths.Shared("data/outages/observed.csv")).Skip(1)
            let cells = line.Split(',')
            let numbers = Array.ConvertAll(cells[^6..^2], cell => double.Parse(cell, CultureInfo.InvariantCulture))
            group numbers by cells[0] into storm
            let replay = Forecast.Replay(read(storm.Key), 0, 0)
            from county in storm
            let mph = replay.At(county[0], county[1]).Draw(default, wind).Wind.PeakGustMph
            let kt = mph * SpeedUnits.MsPerMph / SpeedUnits.MsPerKnot
            select Math.Abs(LogNormal.CDF(Math.Log(62), 0.33, kt) - (county[3] / county[2]));

        Assert.InRange(misses.Average(), 0, 0.17);
    }
}
