using System.Globalization;
using System.Text;
using Stormline.Inputs;
using Stormline.Uncertainty;

namespace Stormline.Studies.Starters;

/// <summary>
/// Invented hourly output of a wind turbine and a solar roof. Wind and cloud both linger for hours, so the last
/// measurement says much about the next.
/// </summary>
internal static class SyntheticHistory
{
    private const int Days = 400;
    private const double TurbineKw = 900;
    private const double RoofKw = 500;
    private const double CutInMs = 3;
    private const double RatedMs = 12;

    public static InputFile Make()
    {
        var random = new RandomStreams(Seed: 1, Sample: 0, Scenario: 0).For("history");
        var start = new DateTime(2024, 1, 1, 0, 0, 0, DateTimeKind.Unspecified);
        var text = new StringBuilder("timestamp,wind_kw,solar_kw\n");
        double breeze = 0,
            clearness = 0;
        foreach (var time in Enumerable.Range(0, Days * 24).Select(hour => start.AddHours(hour)))
        {
            breeze = Drift(breeze, memory: 0.97, random);
            clearness = Drift(clearness, memory: 0.93, random);
            var (windKw, solarKw) = (WindKw(time, breeze), SolarKw(time, clearness));
            text.Append(CultureInfo.InvariantCulture, $"{time:yyyy-MM-dd HH:mm},{windKw:0},{solarKw:0}\n");
        }

        return InputFile.FromText("history.csv", text.ToString());
    }

    // A standard normal value whose correlation with the last hour's is the memory.
    private static double Drift(double last, double memory, Random random) =>
        (memory * last) + (Math.Sqrt(1 - (memory * memory)) * random.NextNormal());

    // The sea breeze peaks in the afternoon.
    private static double WindKw(DateTime time, double breeze)
    {
        var speedMs = 8 + Math.Cos(Math.Tau * (time.Hour - 15) / 24) + (2.2 * breeze);
        return TurbineKw * Math.Pow(Math.Clamp((speedMs - CutInMs) / (RatedMs - CutInMs), 0, 1), 2);
    }

    private static double SolarKw(DateTime time, double clearness)
    {
        var clearSky = Math.Max(0, Math.Sin(Math.PI * (time.Hour + 0.5 - 6) / 12));
        var season = 0.9 + (0.1 * Math.Cos(Math.Tau * (time.DayOfYear - 172) / 365));
        return RoofKw * clearSky * season / (1 + Math.Exp(-1 - clearness));
    }
}
