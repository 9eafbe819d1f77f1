using Stormline.Inputs;
using Stormline.Uncertainty.Climates;
using Stormline.Uncertainty.Forecasts;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Studies.Storms;

/// <summary>What the record of storms says of a request's site.</summary>
/// <param name="Own">Null where the request describes its hurricanes, and only their rate is the site's.</param>
/// <param name="StormsPerYear">The rate of the storms that are sampled.</param>
internal sealed record LocalClimate(Place Site, SiteClimate? Own, bool HasTropicalStorms, double StormsPerYear)
{
    private const string Field = "$.scenarios.climate.file";
    private const int FewStorms = 10;

    /// <summary>Null where the site is not known, or lies outside the built-in table.</summary>
    public static LocalClimate? Read(ScenarioOptions scenarios, InputFiles files, List<string> warnings)
    {
        var (site, given) = (scenarios.Site, scenarios.Climate);
        if (site.Longitude is not { } longitude)
        {
            return given.File is null
                ? null
                : throw new InputException("$.scenarios.site", "A climate file needs a latitude and a longitude.");
        }

        var hurricanesOnly = given.TropicalStorms == false;
        var place = new Place(site.Latitude, longitude);
        var climate = given.File is { } path
            ? FromFile(files.Open(path, Field), place, warnings)
            : FromTable(place, given, warnings);
        if (climate is null)
        {
            return null;
        }

        var isTyped = given.HasOwnFigures() || (hurricanesOnly && site.InlandKm > 0 && given.File is null);
        if (!isTyped && site.InlandKm > 0)
        {
            warnings.Add("The site's own storms hold their decay, so scenarios.site.inlandKm has no effect.");
        }

        return isTyped || hurricanesOnly
            ? new(place, isTyped ? null : climate, false, climate.HurricanesPerYear(given.LandfallWithinKm))
            : new(place, climate, true, climate.StormsPerYear);
    }

    private static SiteClimate? FromTable(Place place, Climate given, List<string> warnings)
    {
        var climate = ClimateTable.At(place);
        if (climate is null && !given.HasOwnFigures())
        {
            warnings.Add(
                "The site lies outside the built-in climates of the Gulf and Atlantic coasts, so it gets hurricanes "
                    + "like those of Texas. West is negative. For its own, give scenarios.climate.file."
            );
        }
        else if (climate?.StormsPerYear == 0)
        {
            warnings.Add($"No tropical storm on record has passed within {SiteClimate.NearKm} km of the site.");
        }

        return climate;
    }

    private static SiteClimate FromFile(InputFile file, Place place, List<string> warnings)
    {
        var record = TrackFile.ReadAll(file);
        var (climate, years) = (SiteClimate.Fit(record, place), SiteClimate.YearsOf(record));
        var storms = (int)Math.Round(climate.StormsPerYear * years);
        if (storms == 0)
        {
            throw new InputException(
                Field,
                $"No storm of this file passed within {SiteClimate.NearKm} km of scenarios.site. West is negative."
            );
        }

        if (storms < FewStorms)
        {
            warnings.Add($"The climate rests on few storms: {storms} in the {years}-year record of {file.Path}.");
        }

        return climate;
    }
}
