using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Grid;

/// <summary>The primitive admittance of each kind of element.</summary>
internal static class Admittances
{
    public static Primitive Of(Source source) => new([.. Node.Of(source.Terminal)], source.ImpedanceOhms.Admittance());

    public static Primitive Of(Reactor reactor) =>
        Series(reactor.From, reactor.To, reactor.ImpedanceOhms.Admittance(), null);

    public static Primitive Of(Line line)
    {
        var size = line.From.Nodes.Count;
        var series = line.ImpedanceOhms.Admittance();
        foreach (var open in line.OpenConductors)
        {
            var before = series;
            series = PhaseMatrix.Of(size, (i, j) =>
                before[i, j] - before[i, open] * before[open, j] / before[open, open]
            );
        }

        return Series(line.From, line.To, series, line.ShuntSiemens);
    }

    public static Primitive Of(Capacitor capacitor, int stepsOn)
    {
        var connection = capacitor.Connection;
        var kva = new Complex(capacitor.StepsLossKw.Take(stepsOn).Sum(), capacitor.StepsKvar.Take(stepsOn).Sum());
        var siemens = kva * 1000 / connection.PhaseCount / Math.Pow(connection.BranchVolts, 2);
        return Series(
            connection.Terminal with
            {
                Nodes = [.. connection.Branches.Select(branch => branch.From)],
            },
            connection.Terminal with
            {
                Nodes = [.. connection.Branches.Select(branch => branch.To)],
            },
            PhaseMatrix.FromSequence(connection.PhaseCount, siemens, siemens),
            null
        );
    }

    /// <summary>The nodes are those of each winding's terminal in turn.</summary>
    public static Primitive Of(Transformer transformer, IReadOnlyList<double> taps)
    {
        var (windings, perTerminal) = (transformer.Windings, transformer.PhaseCount + 1);
        var voltAmperes = transformer.Kva * 1000 / transformer.PhaseCount;
        var perUnit = PerUnit(transformer);
        var siemens = Matrix<Complex>.Build.Dense(windings.Count * perTerminal, windings.Count * perTerminal);
        for (var leg = 0; leg < transformer.PhaseCount; leg++)
        {
            // Each end of each winding, with what one volt on it adds to that winding's per-unit voltage.
            var ends = (
                from w in Enumerable.Range(0, windings.Count)
                let volts = windings[w].Connection.BranchVolts * taps[w]
                from end in WindingConductors(transformer, w, leg).Zip([1 / volts, -1 / volts])
                select (Winding: w, Index: w * perTerminal + end.First, PerVolt: end.Second)
            ).ToList();
            foreach (var row in ends)
            {
                foreach (var column in ends)
                {
                    var antiFloat = new Complex(0, row == column ? -transformer.AntiFloatPu / 2 : 0);
                    siemens[row.Index, column.Index] +=
                        voltAmperes * row.PerVolt * column.PerVolt * (perUnit[row.Winding, column.Winding] + antiFloat);
                }
            }
        }

        for (var w = 0; w < windings.Count; w++)
        {
            var neutral = (w + 1) * perTerminal - 1;
            siemens[neutral, neutral] += 1 / (windings[w].GroundingOhms + PhaseMatrix.SmallestOhms) ?? 0;
        }

        return new Primitive([.. windings.SelectMany(winding => Node.Of(winding.Connection.Terminal))], siemens);
    }

    /// <summary>The two nodes that a winding on one leg of the core lies between.</summary>
    public static Node[] WindingEnds(Transformer transformer, int winding, int leg)
    {
        var terminal = transformer.Windings[winding].Connection.Terminal;
        return Array.ConvertAll(WindingConductors(transformer, winding, leg), conductor => new Node(
            terminal.Bus,
            terminal.Nodes[conductor]
        ));
    }

    private static int[] WindingConductors(Transformer transformer, int winding, int leg)
    {
        var (phases, windings) = (transformer.PhaseCount, transformer.Windings);
        if (!windings[winding].Connection.IsDelta || phases == 1)
        {
            return [leg, phases];
        }

        // The way a delta is wound round decides whether the low side lags or leads.
        var (first, second) = (windings[0].Connection, windings[1].Connection);
        var highSideIsDelta = (first.RatedKv >= second.RatedKv ? first : second).IsDelta;
        var backwards = first.IsDelta != second.IsDelta && highSideIsDelta != transformer.LowSideLeads;
        return [leg, phases == 2 ? leg + 1 : (leg + (backwards ? phases - 1 : 1)) % phases];
    }

    // The short-circuit tests give the impedances with the first winding as the reference.
    private static Matrix<Complex> PerUnit(Transformer transformer)
    {
        Complex Between(int one, int other) => one == other ? 0 : transformer.ImpedancePu(one, other);

        var others = transformer.Windings.Count - 1;
        var impedance = PhaseMatrix.Of(others, (i, j) =>
            (Between(0, i + 1) + Between(0, j + 1) - Between(i + 1, j + 1)) / 2
        );
        var incidence = Matrix<Complex>.Build.Dense(others, others + 1, (i, j) => j == i + 1 ? 1 : 0);
        incidence.SetColumn(0, [.. Enumerable.Repeat(-Complex.One, others)]);
        var perUnit = incidence.Transpose() * impedance.Inverse() * incidence;
        perUnit[1, 1] += transformer.MagnetisingPu;
        return perUnit;
    }

    private static Primitive Series(Terminal from, Terminal to, Matrix<Complex> series, Matrix<Complex>? shunt)
    {
        var size = series.RowCount;
        return new Primitive(
            [.. Node.Of(from), .. Node.Of(to)],
            PhaseMatrix.Of(2 * size, (i, j) =>
                i < size == j < size
                    ? series[i % size, j % size] + (shunt?[i % size, j % size] / 2 ?? 0)
                    : -series[i % size, j % size]
            )
        );
    }
}
