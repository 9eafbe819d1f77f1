using Stormline.Grid;
using Stormline.Inputs;

namespace Stormline.Studies.Networks;

/// <param name="At">The bus that the switch parts the line from.</param>
internal sealed record NewSwitch(string Line, string At);

/// <summary>Finds the buses and line ends that a request names. Each gives null after adding an error.</summary>
internal sealed class FeederNames(Feeder feeder, RadialNetwork network, InputErrors errors)
{
    private readonly NameIndex lines = new("line", [.. feeder.Lines.Names]);
    private readonly NameIndex buses = new("bus", [.. feeder.Buses.Names]);
    private readonly Dictionary<string, int> nodes = network
        .Nodes.Index()
        .ToDictionary(node => node.Item.Bus, node => node.Index, StringComparer.OrdinalIgnoreCase);

    /// <summary>Adds no error.</summary>
    public int? NodeOf(string bus) => nodes.TryGetValue(bus, out var node) ? node : null;

    public int? Line(string name, string place) => lines.Find(name, place, errors);

    public int? Node(string bus, string place)
    {
        var found = buses.Find(bus, place, errors);
        var node = found is null ? null : NodeOf(feeder.Buses[found.Value].Name);
        if (found is not null && node is null)
        {
            errors.Add(place, $"Nothing joins the bus '{bus}' to the source.");
        }

        return node;
    }

    public BranchEnd? End(NewSwitch site, string place)
    {
        if ((Line(site.Line, $"{place}.line"), Node(site.At, $"{place}.at")) is not ({ } line, { } node))
        {
            return null;
        }

        var (from, to) = (feeder.Lines[line].From.Bus, feeder.Lines[line].To.Bus);
        if (network.Lines[line].Branch is { } branch && (node == NodeOf(from) || node == NodeOf(to)))
        {
            return new BranchEnd(branch, AtTo: network.Branches[branch].To == node);
        }

        errors.Add(
            $"{place}.at",
            $"The line '{site.Line}' runs between the buses '{from}' and '{to}', so it has no end at '{site.At}'."
        );
        return null;
    }
}
