using System.ComponentModel.DataAnnotations;
using Stormline.Uncertainty.Hurricanes;

namespace Stormline.Uncertainty;

/// <summary>Draws hurricanes that land within 50 km of a site, from a rough fit to the Texas coast.</summary>
/// <param name="seed">A design study with the same seed and site plans for the same storms.</param>
public sealed class HurricaneSampler(int seed)
{
    private readonly Site site = new();

    /// <summary>The site's latitude, from -60 to 60. The default is 28.</summary>
    public double Latitude
    {
        get => site.Latitude;
        init => site = Checked(site with { Latitude = value });
    }

    /// <summary>The site's distance from the coast, from 0 to 500. The default is 0.</summary>
    public double InlandKm
    {
        get => site.InlandKm;
        init => site = Checked(site with { InlandKm = value });
    }

    /// <summary>The first storms of the seed. A greater count keeps the earlier ones.</summary>
    public IReadOnlyList<SampledHurricane> Sample(int count)
    {
        var (climate, wind) = (new Climate(), new WindOptions());
        return
        [
            .. from scenario in Enumerable.Range(0, count)
            let storm = climate.Draw(new RandomStreams(seed, Sample: 0, scenario).For("hurricane"))
            select new SampledHurricane(storm, storm.WindAt(site, wind).AtCentre),
        ];
    }

    private static Site Checked(Site value)
    {
        var faults = new List<ValidationResult>();
        return Validator.TryValidateObject(value, new ValidationContext(value), faults, validateAllProperties: true)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), faults[0].ErrorMessage);
    }
}
