using Stormline.Inputs;
using Stormline.Studies.Storms;
using Stormline.Uncertainty;
using Stormline.Uncertainty.Hurricanes;
using Stormline.Uncertainty.Poles;

namespace Stormline.Studies.Impact.Records;

/// <summary>Puts a place, taken as copies of the feeder, through a wind that is known.</summary>
internal sealed class Replayer(ImpactCase input)
{
    // With this many customers, the luck of single lines counts for little beside the storm's severity.
    private const double MostCustomers = 20_000;
    private const int MostCopies = 30;

    private readonly TreeFalls trees = input.Request.Poles.TreeFalls;

    private readonly FeederDamage damage = FeederDamage
        .Of(
            ExposedFeeder.LinesOf(input.Built.Network),
            input.Storms.ExistingTypes,
            input.Request.Poles.Fragilities(new InputErrors()),
            input.Request.Poles,
            input.Request.Scenarios.Repair
        )
        .On(input.Built.PoleTypes);

    /// <summary>Standard normal values that are evenly spaced in probability.</summary>
    public static double[] Ranks(int count) =>
        [.. Enumerable.Range(0, count).Select(index => StandardNormal.Quantile((index + 0.5) / count))];

    /// <summary>The storm at each of its severities, for the place's average feeder.</summary>
    public IEnumerable<StormImpact> Replay(PastOutage past, FittedValues values)
    {
        var aftermath = new Aftermath(input.Built, values.Applied(input.Request.Crews!));
        return Ranks(input.Request.Scenarios.Count)
            .Select(rank => Math.Exp(values.SeveritySpread * rank) * trees.MedianMph / values.MedianMph)
            .Select((severity, number) => aftermath.Of(Copies(past.Wind, severity, past.Observed.Customers, number)))
            .Select(outcome => outcome.Impact);
    }

    /// <param name="number">Each gives other luck, which is the same at every place.</param>
    public List<StormScenario> Copies(WindHistory wind, double severity, double customers, int number)
    {
        var copies = Math.Ceiling(Math.Min(customers, MostCustomers) / input.Built.Supply.Customers);
        return
        [
            .. from copy in Enumerable.Range(0, (int)Math.Clamp(copies, 1, MostCopies))
            let failures = damage.Draw(_ => wind, new RandomStreams(input.Request.Seed, copy, number), severity)
            select new StormScenario("", Probability: 1, wind.Hours, failures),
        ];
    }
}
