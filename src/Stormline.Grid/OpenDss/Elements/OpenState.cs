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

        bool[][] open = [new bool[conductors], new bool[conductors]];
        foreach (var (opens, terminal, conductor, statement) in line.Switchings.OrderBy(each => each.Statement.Order))
        {
            if (terminal > 2 || conductor > conductors)
            {
                throw statement.Fault($"{line} has 2 terminals and {conductors} conductors.");
            }

            Array.Fill(open[terminal - 1], opens, Math.Max(conductor - 1, 0), conductor == 0 ? conductors : 1);
        }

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
}
