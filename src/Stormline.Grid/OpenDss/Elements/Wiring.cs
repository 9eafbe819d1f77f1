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

    /// <summary>The same for a generator or a battery, whose kV is read for the phases given before it.</summary>
    public static Connection ReadRatedInOrder(DssObject unit, Circuit circuit)
    {
        var connection = Read(unit, circuit);
        var rated = unit.Properties.FindLastIndex(property => property.Name is "kv" or "conn");
        var phasesThen = unit.Properties.Take(rated).LastOrDefault(property => property.Name == "phases")?.Count() ?? 3;
        if (phasesThen == 1 == (connection.PhaseCount == 1))
        {
            return connection;
        }

        unit["kv"]?.Statement.Warn($"As in OpenDSS, the kV of {unit} is read for the phases given before it.");
        return connection with { RatedKv = connection.RatedKv * (phasesThen == 1 ? Math.Sqrt(3) : 1 / Math.Sqrt(3)) };
    }

    public static VoltageResponse Response(DssObject unit, LoadModel model, Circuit circuit) =>
        new()
        {
            Model = circuit.Level.AllAreImpedances ? LoadModel.ConstantImpedance : model,
            MinPu = unit["vminpu"]?.NotNegative() ?? VoltageResponse.Usual.MinPu,
            MaxPu = unit["vmaxpu"]?.Positive() ?? VoltageResponse.Usual.MaxPu,
            IsBalanced = unit["balanced"]?.Flag() ?? false,
        };
}
