using System.Globalization;
using Stormline.Grid;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Design;

/// <summary>What <c>stormsPerYear</c> counts, and its value where the request gives none.</summary>
internal static class StormRate
{
    private const int Digits = 3;

    /// <summary>A rate that the request gives counts hurricanes, unless the request says otherwise.</summary>
    public static DesignRequest Given(DesignRequest request) =>
        request.Scenarios is { File: null, Climate.TropicalStorms: null }
            ? With(request, tropicalStorms: false)
            : request;

    /// <summary>The site's own rate. The request also says what it counts, so that it can be run again.</summary>
    public static DesignRequest Found(DesignRequest request, StormSource storms, Feeder feeder, List<string> warnings)
    {
        if (storms.Climate is { } climate)
        {
            var rate = climate.StormsPerYear.ToString($"G{Digits}", CultureInfo.InvariantCulture);
            return With(request, climate.HasTropicalStorms) with
            {
                StormsPerYear = double.Parse(rate, CultureInfo.InvariantCulture),
            };
        }

        if (storms.IsSampled)
        {
            var own = FeederLayout.OwnSite(feeder) is { } site
                ? FormattableString.Invariant($" The feeder lies at {site.Latitude:F2}, {site.Longitude:F2}.")
                : "";
            warnings.Add(
                $"stormsPerYear is left at {request.StormsPerYear} hurricanes within 50 km, more than any coast has. "
                    + $"Give it, or give scenarios.site a latitude and longitude for its own storms and rate.{own}"
            );
        }

        return request;
    }

    private static DesignRequest With(DesignRequest request, bool tropicalStorms) =>
        request with
        {
            Scenarios = request.Scenarios with
            {
                Climate = request.Scenarios.Climate with { TropicalStorms = tropicalStorms },
            },
        };
}
