using System.Numerics;
using Stormline.Grid;

namespace Stormline.Studies.Networks.ThreePhase;

/// <summary>Takes each phase's impedances, loads, capacitors and taps from the feeder.</summary>
internal sealed class ThreePhaseBuilder
{
    // Smaller drops, as across a switch, would only spoil a solver's scaling.
    private const double SmallestDropPerKva = 1e-9;

    private readonly Feeder feeder;
    private readonly RadialNetwork radial;
    private readonly Dictionary<string, int> nodeOfBus;

    // By node: whether it is behind a service transformer, where conductors are not numbered by primary phase.
    private readonly bool[] isService;

    public ThreePhaseBuilder(Feeder feeder, RadialNetwork radial)
    {
        (this.feeder, this.radial) = (feeder, radial);
        nodeOfBus = radial
            .Nodes.Index()
            .ToDictionary(node => node.Item.Bus, node => node.Index, StringComparer.OrdinalIgnoreCase);
        isService = new bool[radial.Nodes.Length];
        foreach (var branch in radial.Branches.Take(radial.TreeBranches))
        {
            var renumbers =
                branch.Lines.Count == 0 && feeder.Buses[radial.Nodes[branch.To].Bus].Phases != branch.Phases;
            isService[branch.To] =
                isService[branch.From] || (renumbers && feeder.Buses[radial.Nodes[branch.To].Bus].BaseKv < 1);
        }
    }

    public ThreePhaseNetwork Build()
    {
        var taps = TapUnits();
        var tappedBackwards = taps.Where(unit => unit.RisePerStep < 0).Select(unit => unit.Branch).ToHashSet();
        var branches = radial.Branches.Select(
            (branch, index) =>
                new PhaseBranch(
                    Drops(branch),
                    tappedBackwards.Contains(index)
                        ? 0
                        : Math.Round(Math.Pow(1 + ((branch.LeastBoostPu + branch.MostBoostPu) / 2), 2) - 1, 9)
                )
        );
        var loads = radial.Loads.Select(
            (load, index) => Split(feeder.Loads[index].Connection, load.Node, new Complex(load.Kw, load.Kvar))
        );
        var capacitors =
            from capacitor in feeder.Capacitors
            where nodeOfBus.ContainsKey(capacitor.Bus)
            let node = nodeOfBus[capacitor.Bus]
            select new CapacitorBank(
                capacitor.Name,
                node,
                Split(capacitor.Connection, node, new Complex(0, -capacitor.RatedKvar))
            );
        return new ThreePhaseNetwork(radial, [.. branches], [.. loads], [.. capacitors], taps);
    }

    // Power drawn between two phases falls on each in proportion to that phase's part of the voltage across it.
    private Complex[] Split(Connection connection, int node, Complex kva)
    {
        var phases = radial.Nodes[node].Phases;
        if (isService[node] || !phases.HasFlag(connection.Terminal.Phases) || connection.Terminal.Phases == Phases.None)
        {
            return phases.Spread(kva);
        }

        var split = new Complex[3];
        foreach (var (from, to) in connection.Branches.Where(ends => Volts(ends.From) != Volts(ends.To)))
        {
            var amps = kva / connection.PhaseCount / (Volts(from) - Volts(to));
            foreach (var (conductor, sign) in new[] { (from, 1), (to, -1) }.Where(end => Terminal.IsPhase(end.Item1)))
            {
                split[conductor - 1] += sign * Volts(conductor) * amps;
            }
        }

        // What rounding leaves, such as 1e-14 kW of a capacitor, would spoil a solver's scaling.
        return Array.ConvertAll(split, part => new Complex(Math.Round(part.Real, 9), Math.Round(part.Imaginary, 9)));

        static Complex Volts(int conductor) => Terminal.IsPhase(conductor) ? PhaseSets.Nominal(conductor - 1) : 0;
    }

    // Transformers, reactors and service drops have no coupling between phases here.
    private Complex[][] Drops(Branch branch)
    {
        var lines = branch.Lines.Select(line => feeder.Lines[line]).ToList();
        var coupled =
            !isService[branch.To]
            && lines.Count > 0
            && branch.Phases != Phases.None
            && lines.Aggregate(Phases.None, (phases, line) => phases | line.Phases) == branch.Phases;
        var ohms = coupled ? Ohms(lines) : null;
        var volts = feeder.Buses[radial.Nodes[branch.From].Bus].BaseVoltsToGround;
        var alone = 2 * branch.Phases.Indexes().Length * new Complex(branch.DropPuPerKw, branch.DropPuPerKvar);
        return
        [
            .. Enumerable
                .Range(0, 3)
                .Select(row => Enumerable.Range(0, 3).Select(column => Drop(row, column)).ToArray()),
        ];

        Complex Drop(int row, int column)
        {
            var drop =
                !branch.Phases.HasFlag(PhaseSets.Only(row) | PhaseSets.Only(column)) ? 0
                : ohms is not null
                    ? 2000 * ohms[row, column] * PhaseSets.Nominal(column) / PhaseSets.Nominal(row) / (volts * volts)
                : row == column ? alone
                : 0;
            return new Complex(Significant(drop.Real), Significant(drop.Imaginary));
        }

        static double Significant(double drop) => Math.Abs(drop) < SmallestDropPerKva ? 0 : drop;
    }

    // The impedance of lines side by side, by phase. A phase that none carries gets 1 Ω, to keep the matrix regular.
    private static Complex[,] Ohms(List<Line> lines)
    {
        var siemens = PhaseMatrix.Of(3, (row, column) =>
            row == column && !lines.Exists(line => line.Phases.HasFlag(PhaseSets.Only(row))) ? 1 : 0
        );
        foreach (var line in lines)
        {
            var own = line.ImpedanceOhms.Admittance();
            var conductors = line.From.Nodes.Index().Where(conductor => Terminal.IsPhase(conductor.Item)).ToList();
            foreach (var (row, column) in conductors.SelectMany(row => conductors.Select(column => (row, column))))
            {
                siemens[row.Item - 1, column.Item - 1] += own[row.Index, column.Index];
            }
        }

        return siemens.Inverse().ToArray();
    }

    private List<TapUnit> TapUnits()
    {
        var units = feeder
            .Regulators.DistinctBy(regulator => regulator.Transformer)
            .Select(TapUnitOf)
            .OfType<TapUnit>();
        return [.. units.GroupBy(unit => unit.Branch).SelectMany(bank => Ganged(bank.Key, [.. bank]))];
    }

    // Regulators that share a phase, as in an open delta, cannot set the phases apart in this model.
    private List<TapUnit> Ganged(int branch, List<TapUnit> bank)
    {
        var phases = radial.Branches[branch].Phases;
        return bank.Sum(unit => unit.Phases.Indexes().Length) > phases.Indexes().Length
            ? [bank[0] with { Regulators = [.. bank.SelectMany(unit => unit.Regulators)], Phases = phases }]
            : bank;
    }

    private TapUnit? TapUnitOf(Regulator regulator)
    {
        var windings = feeder.Transformers[regulator.Transformer].Windings;
        var (tapped, other) = (windings[regulator.TapWinding], windings[regulator.TapWinding == 0 ? 1 : 0]);
        if (
            tapped.TapStep <= 0
            || !nodeOfBus.TryGetValue(tapped.Bus, out var node)
            || !nodeOfBus.TryGetValue(other.Bus, out var beyond)
            || radial.BranchesAt[node].Where(index => radial.Branches[index].Other(node) == beyond).ToList()
                is not [var branch, ..]
        )
        {
            return null;
        }

        var most = tapped.TapSteps / 2;
        return new TapUnit(
            [regulator.Name],
            branch,
            isService[node]
                ? radial.Branches[branch].Phases
                : tapped.Connection.Terminal.Phases & radial.Branches[branch].Phases,
            (radial.Branches[branch].To == node ? 2 : -2) * tapped.TapStep,
            most,
            Math.Clamp(tapped.StepsTo(tapped.Tap), -most, most)
        );
    }
}
