namespace Stormline.Grid.OpenDss;

/// <summary>The commands that give buses their positions and base voltages.</summary>
internal static class BusCommands
{
    /// <summary>A feeder can be studied without a map, so a fault in the file is only a warning.</summary>
    public static void ReadPositions(string path, bool latitudeFirst, Circuit circuit, Statement statement)
    {
        if (statement.Folder.TryOpen(path, statement) is not { } file)
        {
            statement.Warn($"The coordinates file '{path}' was not found.");
            return;
        }

        void Skip(string place, string problem) =>
            statement.Folder.Warnings.Add(place, $"{problem} The line is skipped.");

        circuit.Mapping = statement;
        foreach (var (bus, point) in Coordinates.Read(file, latitudeFirst, Skip))
        {
            circuit.Positions[bus] = point;
        }
    }

    public static void SetPosition(List<Token> arguments, Circuit circuit, Statement statement)
    {
        Property Argument(int index, string name) =>
            Find(arguments, index, name, statement) ?? throw statement.Fault($"SetBusXY needs {name}.");

        circuit.Positions[Argument(0, "bus").Text] = new Point(Argument(1, "x").Number(), Argument(2, "y").Number());
    }

    public static void SetBaseKv(List<Token> arguments, Circuit circuit, Statement statement)
    {
        var bus = Find(arguments, 0, "bus", statement) ?? throw statement.Fault("SetkVBase needs a bus.");
        circuit.StatedBaseKv[bus.Text.Split('.')[0]] = Find(arguments, 1, "kvll", statement)?.Positive()
            ?? Find(arguments, 2, "kvln", statement)?.Positive() * Math.Sqrt(3)
            ?? throw statement.Fault("SetkVBase needs kVLL or kVLN.");
    }

    private static Property? Find(List<Token> arguments, int position, string name, Statement statement) =>
        arguments
            .Where(
                (argument, index) =>
                    argument.Name is { } written
                        ? name.StartsWith(written, StringComparison.OrdinalIgnoreCase)
                        : index == position
            )
            .Select(argument => new Property(name, argument.Text, statement))
            .FirstOrDefault();
}
