namespace Stormline.Grid.OpenDss;

/// <summary>Turns line objects into lines. As in OpenDSS, the order of the properties matters.</summary>
internal sealed class LineReader(Circuit circuit, ILookup<DssObject, SwitchingDevice> devices)
{
    private const double DefaultEarthOhmMetres = 100;
    private const double OpenOhms = 50_000;

    private readonly Dictionary<(DssObject, Carson?), LineConstants> known = [];
    private readonly double frequencyHz = circuit.FrequencyHz;

    public Line Read(DssObject line)
    {
        var draft = LineDraft.Of(line, circuit, reference => Shared(reference, line));
        var constants = draft.Constants;
        if (draft.OwnGeometry is { } geometry)
        {
            // The wires bring their own rating, in place of any before them.
            var wires = line.Properties.FindLastIndex(property => Geometry.IsSetBy(property.Name));
            constants = line
                .Properties.Where((each, i) => each.Name == "linetype" || (each.Name == "normamps" && i > wires))
                .Aggregate(geometry.Constants(line, Earth(line)), (before, property) =>
                    before.With(property, frequencyHz)
                );
        }

        var from = circuit.Terminal(line.Required("bus1"), constants.Phases, constants.Phases);
        var to = circuit.Terminal(line.Required("bus2"), constants.Phases, constants.Phases);
        var length = draft.LengthFor(constants);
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
                LineDraft.SwitchLength,
                frequencyHz
            ),
        };
    }

    private LineConstants Shared(Property reference, DssObject line)
    {
        var earth = reference.Name == "geometry" ? Earth(line) : null;
        var definition = circuit.Get(earth is null ? DssClass.LineCode : DssClass.LineGeometry, reference);

        // A code is copied at once, and a geometry is worked out at the next solve.
        var taken = earth is null ? reference.Statement : circuit.NextSolve(reference.Statement);
        definition = taken is null ? definition : definition.AsOf(taken);
        if (!known.TryGetValue((definition, earth), out var constants))
        {
            known[(definition, earth)] = constants = earth is null
                ? LineCodeReader.Read(definition, frequencyHz)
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

        if (unit is null && length > LineDraft.SwitchLength)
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
}
