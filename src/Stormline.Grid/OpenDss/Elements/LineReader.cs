namespace Stormline.Grid.OpenDss;

/// <summary>Turns line objects into lines. As in OpenDSS, the order of the properties matters.</summary>
internal sealed class LineReader(Circuit circuit, ILookup<DssObject, SwitchingDevice> devices)
{
    private const double DefaultEarthOhmMetres = 100;
    private const double OpenOhms = 50_000;
    private const double SwitchLength = 0.001;

    private readonly Dictionary<(DssObject, Carson?), LineConstants> known = [];
    private readonly double frequencyHz = circuit.FrequencyHz;

    public Line Read(DssObject line)
    {
        var draft = line.Properties.Aggregate(new Draft(new LineConstants()), (before, property) =>
            Apply(before, property, line)
        );
        var constants = draft.Constants;
        if (draft.OwnGeometry is { } geometry)
        {
            constants = line
                .Properties.Where(property => property.Name is "normamps" or "linetype")
                .Aggregate(geometry.Constants(line, Earth(line)), (before, property) =>
                    before.With(property, frequencyHz)
                );
        }

        var from = circuit.Terminal(line.Required("bus1"), constants.Phases, constants.Phases);
        var to = circuit.Terminal(line.Required("bus2"), constants.Phases, constants.Phases);
        var length = draft.Length * (draft.UnitMetres / constants.PerMetres ?? 1);
        var kind = draft.IsSwitch ? LineKind.Switch : LineKinds.Of(line, constants, frequencyHz);
        var impedance = constants.TotalOhms(length, frequencyHz);
        var shunt = constants.TotalSiemens(length, frequencyHz);
        if (!impedance.IsFinite() || !shunt.IsFinite())
        {
            throw line.Fault("has values that give no finite impedance");
        }

        WarnOfNodes(line, from, to);
        var (openEnds, openConductors) = OpenState.Read(line, constants.Phases);
        return AsTieIfInsulating(
            line,
            new Line
            {
                Name = line.Name,
                Place = line.Place,
                From = from,
                To = to,
                Kind = kind,
                LengthFt = kind == LineKind.Switch ? 0 : LengthFt(line, draft.Length, constants),
                ImpedanceOhms = impedance,
                ShuntSiemens = shunt,
                RatingAmps = constants.RatingAmps,
                OpenEnds = line.IsEnabled ? openEnds : LineEnds.Both,
                OpenConductors = openConductors,
                Devices = [.. devices[line]],
            }
        );
    }

    // Some models open a switch by giving it an enormous resistance, or by ending it on spare nodes of its own bus.
    private Line AsTieIfInsulating(DssObject definition, Line line)
    {
        if (line.IsSwitch && line.From.Bus == line.To.Bus && line.To.Nodes.All(node => node > 3))
        {
            definition.Warn(
                $"{definition} ends on its own bus, so it is open and ties nothing. Name its far bus and Open it."
            );
            return line with { OpenEnds = LineEnds.To };
        }

        if (line.ImpedanceOhms[0, 0].Real < OpenOhms || line.ImpedanceOhms.PositiveSequence().Real < OpenOhms)
        {
            return line;
        }

        definition.Warn($"{definition} has so high a resistance that it is taken as an open switch.");
        return line with
        {
            Kind = LineKind.Switch,
            LengthFt = 0,
            OpenEnds = line.OpenEnds | LineEnds.To,
            ImpedanceOhms = (LineConstants.Switch with { Phases = line.From.Nodes.Count }).TotalOhms(
                SwitchLength,
                frequencyHz
            ),
        };
    }

    private Draft Apply(Draft draft, Property property, DssObject line) =>
        property.Name switch
        {
            "length" => draft with { Length = property.NotNegative() },
            "phases" when draft.OwnGeometry is null => draft with { Constants = draft.Constants.WithPhases(property) },
            "linecode" or "geometry" when !property.IsNone => draft with
            {
                Constants = Shared(property, line),
                IsShared = true,
                OwnGeometry = null,
            },

            // Values of the line's own are per the first unit that follows them.
            "units" => draft with
            {
                UnitMetres = property.MetresPerUnit(),
                Constants = draft.IsShared
                    ? draft.Constants
                    : draft.Constants with
                    {
                        PerMetres = draft.Constants.PerMetres ?? draft.UnitMetres,
                    },
            },
            "switch" when property.Flag() => new Draft(
                LineConstants.Switch with
                {
                    Phases = draft.Constants.Phases,
                    RatingAmps = draft.Constants.RatingAmps,
                },
                SwitchLength,
                IsSwitch: true
            ),
            "switch" => draft with { IsSwitch = false },
            var name when Geometry.IsSetBy(name) => draft with { OwnGeometry = Extend(draft.OwnGeometry, property) },
            var name when LineConstants.SetsImpedance(name) => new Draft(
                draft.Constants.With(property, frequencyHz) with
                {
                    PerMetres = null,
                },
                draft.Length,
                draft.IsSwitch
            ),
            _ => draft with { Constants = draft.Constants.With(property, frequencyHz) },
        };

    private Geometry Extend(Geometry? geometry, Property property)
    {
        geometry ??= new Geometry(circuit) { Reduces = true };
        geometry.Apply(property);
        return geometry;
    }

    private LineConstants Shared(Property reference, DssObject line)
    {
        var earth = reference.Name == "geometry" ? Earth(line) : null;
        var definition = circuit
            .Get(earth is null ? DssClass.LineCode : DssClass.LineGeometry, reference)
            .AsOf(reference.Statement);
        if (!known.TryGetValue((definition, earth), out var constants))
        {
            known[(definition, earth)] = constants = earth is null
                ? LineConstants.FromCode(definition, frequencyHz)
                : Geometry.Read(definition, circuit, earth);
        }

        if (
            line["phases"]?.Count() is { } stated
            && stated < constants.Phases
            && line["phases", reference.Name] == reference
        )
        {
            line.Warn($"{line} says phases={stated}, but takes {constants.Phases} from {definition}, which follows.");
        }

        return constants;
    }

    private Carson Earth(DssObject line)
    {
        var model = line["earthmodel"]
            ?? circuit.EarthModels.FindLast(set => set.Statement.Order < line.Definition.Order);
        return new Carson(
            model?.Choice("carson", "fullcarson", "deri") ?? "deri",
            line["rho"]?.Positive() ?? DefaultEarthOhmMetres,
            frequencyHz
        );
    }

    private static double LengthFt(DssObject line, double length, LineConstants constants)
    {
        var unit = line["units"]?.MetresPerUnit() ?? constants.PerMetres;
        if (unit is null && line["length", "linecode"] is null && line["r1", "x1", "rmatrix", "xmatrix"] is not null)
        {
            line.Warn($"{line} gives an impedance but no length, so it is taken as a jumper, with no poles.");
            return 0;
        }

        if (unit is null && length > SwitchLength)
        {
            line.Warn($"{line} gives no unit of length, so its length is taken as thousands of feet.");
        }

        // Rounding keeps 0.3 kft at exactly 300 ft, on which the count of poles turns.
        return Math.Round(length * (unit ?? Units.MetresPerKilofoot) / Units.MetresPerFoot, 6);
    }

    private static void WarnOfNodes(DssObject line, Terminal from, Terminal to)
    {
        static bool Repeats(Terminal end) =>
            end.Nodes.CountBy(node => node).Any(node => node is { Key: > 0, Value: > 1 });

        if (Repeats(from) || Repeats(to))
        {
            line.Warn($"{line} has two conductors on one node. Check its phases against its buses.");
        }
    }

    /// <param name="UnitMetres">The unit of the length, where it scales the impedance.</param>
    /// <param name="IsShared">The constants come from a line code or a geometry.</param>
    private sealed record Draft(
        LineConstants Constants,
        double Length = 1,
        bool IsSwitch = false,
        double? UnitMetres = null,
        bool IsShared = false,
        Geometry? OwnGeometry = null
    );
}
