namespace Stormline.Grid.OpenDss;

/// <summary>The properties that all elements on one bus share.</summary>
internal static class Wiring
{
    public static Connection Read(DssObject element, Circuit circuit)
    {
        var phases = element["phases"]?.Count() ?? 3;
        return new Connection(
            circuit.Terminal(element.Required("bus1"), phases, phases + 1),
            element["conn"]?.IsDelta() ?? false,
            element["kv"]?.Positive() ?? 12.47
        );
    }

    /// <summary>
    /// The kvar as given, or else from the power factor. A negative factor gives kvar against the kW.
    /// </summary>
    public static double Kvar(DssObject element, double kw, double defaultPowerFactor) =>
        element["kvar", "pf"] switch
        {
            { Name: "kvar" } kvar => kvar.Number(),
            var given => Kvar(kw, given?.PowerFactor() ?? defaultPowerFactor),
        };

    private static double Kvar(double kw, double powerFactor) =>
        Math.Abs(powerFactor) < 1e-9 ? 0 : kw * Math.Sqrt(1 - powerFactor * powerFactor) / powerFactor;
}
