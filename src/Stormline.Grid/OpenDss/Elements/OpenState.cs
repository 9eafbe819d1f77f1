namespace Stormline.Grid.OpenDss;

/// <summary>What commands and devices have left open on a line.</summary>
/// <param name="Ends">Those at which every conductor is open.</param>
/// <param name="Conductors">Counted from 0, those that are open while others are closed.</param>
internal sealed record OpenState(LineEnds Ends, int[] Conductors)
{
    public static OpenState Read(DssObject line, int conductors)
    {
        if (line.Switchings.Count == 0)
        {
            return new OpenState(LineEnds.None, []);
        }

        var open = ByTerminal(line, 2, conductors, conductors);
        var ends =
            (open[0].Contains(false) ? LineEnds.None : LineEnds.From)
            | (open[1].Contains(false) ? LineEnds.None : LineEnds.To);
        int[] some =
            ends == LineEnds.None ? [.. Enumerable.Range(0, conductors).Where(i => open[0][i] || open[1][i])] : [];
        if (some.Length > 0)
        {
            line.Warn(
                $"Only some conductors of {line} are open. "
                    + "The power flow follows that; studies take the line as closed."
            );
        }

        return new OpenState(ends, some);
    }

    /// <summary>Whether each conductor of each terminal is open. To open a terminal opens its phases.</summary>
    public static bool[][] ByTerminal(DssObject element, int terminals, int phases, int conductors)
    {
        bool[][] open = [.. Enumerable.Range(0, terminals).Select(_ => new bool[conductors])];
        var switchings = element.Switchings.OrderBy(each => each.Statement.Order);
        foreach (var (opens, terminal, conductor, statement) in switchings)
        {
            if (terminal > terminals || conductor > conductors)
            {
                throw statement.Fault($"{element} has {terminals} terminals and {conductors} conductors.");
            }

            Array.Fill(open[terminal - 1], opens, Math.Max(conductor - 1, 0), conductor == 0 ? phases : 1);
        }

        return open;
    }

    /// <summary>The terminal with each open conductor on a node of its own.</summary>
    public static Terminal Parted(Terminal terminal, bool[] open, Circuit circuit) =>
        terminal with
        {
            Nodes = [.. terminal.Nodes.Select((node, i) => i < open.Length && open[i] ? circuit.SpareNode() : node)],
        };
}
