using System.Text.RegularExpressions;

namespace Stormline.Grid.OpenDss;

/// <summary>Decides what each line is built as. Exports seldom say, so names, lengths and voltages count too.</summary>
internal sealed partial class LineKinds(Circuit circuit, Named<Bus> buses)
{
    // No span is as short as a jumper. A line that is named as equipment may be drawn somewhat longer.
    private const double LongestJumperFt = 6;
    private const double LongestEquipmentFt = 50;

    // At 60 Hz, cables have 0.08 to 0.2 ohms of reactance a kilometre, and wires on poles 0.25 to 0.6.
    private const double LeastCableMillihenriesPerKm = 0.15;
    private const double MostCableMillihenriesPerKm = 0.53;
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const string Otherwise = "If it stands on distribution poles, give it linetype=oh.";

    private readonly bool hasPrimary = buses.Any(bus => bus is { IsLowVoltage: false, IsTransmission: false });

    /// <summary>The kind that the line's own data show.</summary>
    public static LineKind Of(DssObject line, LineConstants constants, double frequencyHz)
    {
        var isCable = constants.HasCableCapacitance(frequencyHz) || NamesUnderground().IsMatch(Names(line));
        return constants.Kind ?? (isCable ? LineKind.Cable : LineKind.Overhead);
    }

    /// <summary>Gives a line the kind that its voltage, length and names show, unless it says it is overhead.</summary>
    public Line Refine(Line line)
    {
        var definition = circuit.Find(DssClass.Line, line.Name)!;
        var (bus, names) = (buses[line.From.Bus], Names(definition));
        if (line.IsSwitch || (line.Kind == LineKind.Overhead && definition["linetype"] is not null))
        {
            return line;
        }

        if (bus.IsLowVoltage || NamesServiceDrop().IsMatch(names))
        {
            return line with { Kind = LineKind.Secondary };
        }

        var isShort = line.LengthFt <= LongestEquipmentFt;
        if (isShort && NamesSwitch().IsMatch(names))
        {
            return AsSwitch(line, definition, names);
        }

        if (line.Devices.Count == 0 && NamesProtection().IsMatch(definition.Name))
        {
            definition.Warn(
                $"{definition} is named as a fuse, recloser or breaker, but is too long to be one. "
                    + "If it has one, add a Fuse, Recloser or Relay on it."
            );
        }

        if (line.Kind != LineKind.Overhead)
        {
            return line;
        }

        if (line.LengthFt <= LongestJumperFt || (isShort && NamesEquipment().IsMatch(names)))
        {
            return line with { Kind = LineKind.Jumper };
        }

        return line with
        {
            Kind =
                IsTransmission(definition, bus) ? LineKind.Transmission
                : IsUnmarkedCable(line, definition, names) ? LineKind.Cable
                : LineKind.Overhead,
        };
    }

    private static string Names(DssObject line) => $"{line.Name} {line["linecode", "geometry"]?.Text}";

    private static Line AsSwitch(Line line, DssObject definition, string names)
    {
        if (line.Devices.Count == 0)
        {
            definition.Warn(
                $"{definition} is named as a fuse or switch, and is taken as one. If it is not, give it linetype=oh."
            );
        }

        return line with
        {
            Kind = LineKind.Switch,
            LengthFt = 0,
            Devices =
                line.Devices.Count == 0 && names.Contains("fuse", StringComparison.OrdinalIgnoreCase)
                    ? [new SwitchingDevice(DeviceKind.Fuse, LineEnds.From) { Name = line.Name, Place = line.Place }]
                    : line.Devices,
        };
    }

    // A circuit with no lower level is the network under study, whatever its voltage.
    private bool IsTransmission(DssObject line, Bus bus)
    {
        var kv = FormattableString.Invariant($"{bus.BaseKv:0.#} kV");
        if (bus.IsTransmission && hasPrimary)
        {
            line.Warn($"{line} is at {kv}, so it is taken as transmission, which sampled storms spare. {Otherwise}");
        }
        else if (bus.IsTransmission && circuit.All(DssClass.Vsource).Any(source => source["basekv"] is not null))
        {
            line.Warn(
                $"{line} is at {kv}, but is given distribution poles, as the circuit has no lower primary voltage. "
                    + "To give it none, set linetype=ug."
            );
        }

        return bus.IsTransmission && hasPrimary;
    }

    private bool IsUnmarkedCable(Line line, DssObject definition, string names)
    {
        var code = definition["linecode"] is { } named ? circuit.Find(DssClass.LineCode, named.Text) : null;
        if (code?["linetype"] is not null || NamesOverhead().IsMatch(names))
        {
            return false;
        }

        if (NamesCable().IsMatch(names))
        {
            definition.Warn($"{definition} is named as a cable, and is taken as one. {Otherwise}");
            return true;
        }

        var ohms = line.ImpedanceOhms.PositiveSequence();
        var km = line.LengthFt * Units.MetresPerFoot / 1000;
        var millihenriesPerKm = 1000 * ohms.Imaginary / (2 * Math.PI * circuit.FrequencyHz) / km;
        if (
            millihenriesPerKm is < LeastCableMillihenriesPerKm or > MostCableMillihenriesPerKm
            || (definition["x1", "xmatrix"] ?? code?["x1", "xmatrix"]) is null
            || (definition["units"] ?? code?["units"])?.MetresPerUnit() is null
        )
        {
            return false;
        }

        // A line's own values, or a code's R equal to its X, are often round figures and not a conductor's data.
        if (code is null || Math.Abs(ohms.Real / ohms.Imaginary - 1) < 1e-6)
        {
            definition.Warn(
                $"{definition} has the low reactance of a cable, but is taken as overhead. "
                    + "Give it linetype=ug or linetype=oh."
            );
            return false;
        }

        definition.Warn($"{definition} has the low reactance of a cable, and is taken as one. {Otherwise}");
        return true;
    }

    [GeneratedRegex("(?<![a-z])(ug|underground)(?![a-z])", AnyCase)]
    private static partial Regex NamesUnderground();

    [GeneratedRegex("cable|xlpe|(?<![a-z])(urd|epr|pilc)(?![a-z])", AnyCase)]
    private static partial Regex NamesCable();

    [GeneratedRegex("overhead|aerial|spacer|acsr|(?<![a-z])(oh|ohl|aac|aaac)(?![a-z])", AnyCase)]
    private static partial Regex NamesOverhead();

    // A primary's code may name triplex as its neutral, by the short form.
    [GeneratedRegex("^tpx|triplex|quadruplex", AnyCase)]
    private static partial Regex NamesServiceDrop();

    [GeneratedRegex("(?<!un)fuse|recloser|breaker", AnyCase)]
    private static partial Regex NamesProtection();

    [GeneratedRegex(
        "(?<!un)fuse|recloser|breaker|switch|sectionali[sz]er|disconnect|cutout|elbow"
            + "|(?<![a-z])(sw|swt|cb|brk|bkr|recl|elb)(?![a-z])",
        AnyCase
    )]
    private static partial Regex NamesSwitch();

    [GeneratedRegex("busbar|jumper|connector|xfmr|transformer|regulator", AnyCase)]
    private static partial Regex NamesEquipment();
}
