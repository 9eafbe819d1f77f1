using System.Text.RegularExpressions;

namespace Stormline.Grid.OpenDss;

/// <summary>Decides what each line is built as.</summary>
internal static partial class LineKinds
{
    public static LineKind Of(DssObject line, LineConstants constants, double frequencyHz)
    {
        var names = $"{line.Name} {line["linecode", "geometry"]?.Text}";
        var isCable = constants.HasCableCapacitance(frequencyHz) || NamesCable().IsMatch(names);
        return constants.Kind ?? (isCable ? LineKind.Cable : LineKind.Overhead);
    }

    [GeneratedRegex("(?<![a-z])(ug|underground)(?![a-z])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NamesCable();
}
