using System.Numerics;
using Stormline.Grid;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Networks;

/// <summary>One side of a <see cref="SeriesElement"/>.</summary>
internal sealed record ElementEnd(int Bus, Phases Phases, bool HasSwitch = false)
{
    public static Phases Union(IEnumerable<ElementEnd> ends) =>
        ends.Aggregate(Phases.None, (phases, end) => phases | end.Phases);
}

/// <summary>A line, reactor or pair of windings, as balanced flow sees it.</summary>
/// <param name="DropPuPerKva">Its real part is the drop for each kW, and its imaginary part that for each kvar.</param>
internal sealed record SeriesElement(
    Element Origin,
    ElementEnd From,
    ElementEnd To,
    Complex DropPuPerKva,
    double RatingKva
)
{
    /// <summary>Its place among the feeder's lines.</summary>
    public int? Line { get; init; }

    public bool IsOpen { get; init; }

    public (double Least, double Most) BoostPu { get; init; }

    /// <summary>What it shares with the elements that run side by side with it.</summary>
    public (int, int, bool) Group => (Math.Min(From.Bus, To.Bus), Math.Max(From.Bus, To.Bus), IsOpen);

    public static List<SeriesElement> All(Feeder feeder) =>
        [
            .. feeder.Lines.Select((line, index) => Of(feeder, line) with { Line = index }),
            .. feeder.Reactors.Where(reactor => reactor.IsSeries).Select(reactor => Of(feeder, reactor)),
            .. feeder.Transformers.SelectMany(transformer => Of(feeder, transformer)),
        ];

    /// <summary>The same element, seen from this bus.</summary>
    public SeriesElement Leaving(int bus) =>
        From.Bus == bus ? this : this with { From = To, To = From, BoostPu = (-BoostPu.Most, -BoostPu.Least) };

    /// <summary>More conductors like its own, on other phases, which are no line of the feeder.</summary>
    public SeriesElement StandInOn(Phases phases)
    {
        var share = (double)CountOf(phases) / CountOf(From.Phases);
        return this with
        {
            From = From with { Phases = phases },
            To = To with { Phases = phases },
            DropPuPerKva = DropPuPerKva / share,
            RatingKva = RatingKva * share,
            Line = null,
        };
    }

    private static int CountOf(Phases phases) => Math.Max(1, phases.Indexes().Length);

    private static SeriesElement Of(Feeder feeder, Line line)
    {
        var element = Conductors(
            feeder,
            line,
            line.From,
            line.To,
            line.ImpedanceOhms.PositiveSequence(),
            line.RatingAmps
        );
        var switches = line.IsSwitch ? LineEnds.Both : line.OpenEnds | line.DeviceEnds;
        return element with
        {
            From = element.From with { HasSwitch = switches.HasFlag(LineEnds.From) },
            To = element.To with { HasSwitch = switches.HasFlag(LineEnds.To) },
            IsOpen = line.IsOpen,
        };
    }

    private static SeriesElement Of(Feeder feeder, Reactor reactor) =>
        Conductors(feeder, reactor, reactor.From, reactor.To, reactor.ImpedanceOhms.PositiveSequence(), amps: 0);

    private static SeriesElement Conductors(
        Feeder feeder,
        Element origin,
        Terminal from,
        Terminal to,
        Complex ohms,
        double amps
    )
    {
        var volts = feeder.Buses[from.Bus].BaseVoltsToGround;
        var phases = CountOf(from.Phases);
        var ratingKva = amps > 0 ? phases * volts * amps / 1000 : double.PositiveInfinity;
        return new SeriesElement(
            origin,
            End(feeder, from),
            End(feeder, to),
            ohms * 1000 / (phases * volts * volts),
            ratingKva
        );
    }

    private static IEnumerable<SeriesElement> Of(Feeder feeder, Transformer transformer)
    {
        var windings = transformer.Windings;
        var regulated = feeder
            .Regulators.Where(regulator =>
                regulator.Transformer.Equals(transformer.Name, StringComparison.OrdinalIgnoreCase)
            )
            .Select(regulator => regulator.TapWinding)
            .ToHashSet();
        var sides = Enumerable.Range(1, windings.Count - 1).GroupBy(i => feeder.Buses.IndexOf(windings[i].Bus));
        foreach (var side in sides)
        {
            // The two halves of a centre-tapped winding share the load.
            var (first, last) = (side.First(), side.Last());
            var impedancePu =
                first == last
                    ? transformer.ImpedancePu(0, first)
                    : ((transformer.ImpedancePu(0, first) + transformer.ImpedancePu(0, last)) / 2)
                        - (transformer.ImpedancePu(first, last) / 4);
            var (primary, secondary) = (TurnsPu(0), TurnsPu(first));
            var to = new ElementEnd(
                side.Key,
                side.Aggregate(Phases.None, (phases, winding) => phases | windings[winding].Connection.Terminal.Phases)
            );
            yield return new SeriesElement(
                transformer,
                End(feeder, windings[0].Connection.Terminal),
                to,
                impedancePu / transformer.Kva,
                transformer.RatingKva
            )
            {
                BoostPu = ((secondary.Least / primary.Most) - 1, (secondary.Most / primary.Least) - 1),
            };
        }

        (double Least, double Most) TurnsPu(int number)
        {
            var (winding, connection) = (windings[number], windings[number].Connection);
            var acrossPhases = connection.Branches.All(branch =>
                Terminal.IsPhase(branch.From) && Terminal.IsPhase(branch.To)
            );
            var ratedPu =
                connection.BranchVolts
                / (feeder.Buses[winding.Bus].BaseVoltsToGround * (acrossPhases ? Math.Sqrt(3) : 1));

            // A rating far from the bus's base says that the base is not this winding's, as on a 240 V service.
            var nominal = Math.Abs(ratedPu - 1) < 0.1 ? ratedPu : 1;
            return regulated.Contains(number)
                ? (nominal * winding.MinTap, nominal * winding.MaxTap)
                : (nominal * winding.Tap, nominal * winding.Tap);
        }
    }

    private static ElementEnd End(Feeder feeder, Terminal terminal) =>
        new(feeder.Buses.IndexOf(terminal.Bus), terminal.Phases);
}
