namespace Stormline.Grid.OpenDss;

/// <summary>The properties that are read past, though they could change an answer. Each use is a warning.</summary>
internal static class Unmodelled
{
    private const string Regulates = "It regulates at any flow";

    private static readonly Entry[] Entries =
    [
        new([DssClass.Vsource], "sequence", "The source is of positive sequence")
        {
            Matters = (given, _) => given.Choice("positive", "negative", "zero") != "positive",
        },
        new([DssClass.Vsource], "frequency", "The source runs at the circuit's frequency") { Matters = IsOffFrequency },
        new([DssClass.Vsource, DssClass.Load], "basefreq", "Reactances are taken as at the circuit's frequency")
        {
            Matters = IsOffFrequency,
        },
        new([DssClass.LoadShape], "qmult", "From hour to hour, kvar follows kW"),
        new([DssClass.Generator], "model", "It gives constant kW and kvar")
        {
            Matters = (given, _) => given.Number() is 3 or 6,
        },
        new([DssClass.Generator], "usefuel", "A study takes its fuel from the request")
        {
            Matters = (given, _) => given.Flag(),
        },
        new([DssClass.PvSystem, DssClass.Storage], "model", "It gives constant kW and kvar")
        {
            Matters = (given, _) => given.Number() == 3,
        },
        new([DssClass.PvSystem, DssClass.Storage], "controlmode", "It holds the voltage only in a study's island")
        {
            Matters = (given, _) => given.Choice("gfl", "gfm") == "gfm",
        },
        new([DssClass.Line], "epsrmedium", "The wires hang in air") { Matters = (given, _) => given.Number() != 1 },
        new([DssClass.Line], "heightoffset", "The wires hang as their geometry has them")
        {
            Matters = (given, _) => given.Number() != 0,
        },
        new([DssClass.CnData], "semiconlayer", "The insulation has a semiconducting layer")
        {
            Matters = (given, _) => !given.Flag(),
        },
        new([DssClass.Reactor], "rcurve", "Its resistance is as given"),
        new([DssClass.Reactor], "lcurve", "Its inductance is as given"),
        new([DssClass.AutoTrans], "xfmrcode", "As in OpenDSS, it has only its own values"),
        new([DssClass.RegControl], "idle", Regulates) { Matters = (given, _) => given.Flag() },
        new([DssClass.RegControl], "idleforward", Regulates) { Matters = (given, _) => given.Flag() },
        new([DssClass.RegControl], "idlereverse", Regulates) { Matters = (given, _) => given.Flag() },
        new([DssClass.RegControl], "fwdthreshold", "It turns round at revThreshold"),
        new([DssClass.CapControl], "vbus", "The voltage is taken where the control measures"),
        new([DssClass.CapControl], "usermodel", "The control acts by its type"),
    ];

    public static void Warn(Circuit circuit)
    {
        var uses =
            from entry in Entries
            from element in entry.Classes.SelectMany(circuit.All)
            let given = element[entry.Property]
            where given is not null && element.IsEnabled && entry.Matters(given, circuit)
            select (entry, element, given);
        foreach (var (entry, element, given) in uses)
        {
            var written = given.Words() is [var word] ? $"{given.Name}={word}" : given.Name;
            given.Statement.Warn(
                $"{written} of {element} is not modelled. {entry.Instead}.",
                $"{element.Class.Name}.{given.Name}"
            );
        }
    }

    private static bool IsOffFrequency(Property given, Circuit circuit) => given.Number() != circuit.FrequencyHz;

    /// <param name="Instead">What holds in its place.</param>
    private sealed record Entry(DssClass[] Classes, string Property, string Instead)
    {
        /// <summary>Whether this value of it changes anything in OpenDSS.</summary>
        public Func<Property, Circuit, bool> Matters { get; init; } = (given, _) => !given.IsNone;
    }
}
