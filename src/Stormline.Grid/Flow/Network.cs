using System.Numerics;
using CSparse;
using CSparse.Complex;
using CSparse.Complex.Factorization;
using CSparse.Storage;
using CreateVector = MathNet.Numerics.LinearAlgebra.CreateVector;

namespace Stormline.Grid;

/// <summary>
/// The live part of a feeder as nodal equations, with its present taps, capacitor steps and voltages.
/// </summary>
internal sealed class Network
{
    private const int MostIterations = 300;
    private const double TolerancePu = 1e-7;
    private const double PivotTolerance = 0.01;

    // Leaks to ground that give a dead phase or a floating neutral a voltage.
    private const double DeadPhaseSiemens = 1e-6;
    private const double LeakSiemens = 1e-12;

    private readonly Dictionary<Element, Primitive> primitives = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, double[]> taps;
    private readonly Dictionary<string, int> stepsOn;
    private readonly Dictionary<Node, int> indexes = [];
    private readonly (Draw Draw, int From, int To)[] draws;
    private readonly double[] baseVolts;
    private readonly Complex[] sourceAmps;

    // Ground comes last, so that it has an index like any node and stays outside the equations.
    private Complex[] volts;

    public Network(Feeder feeder)
    {
        Feeder = feeder;
        Live = new Energised(feeder);
        taps = feeder.Transformers.ToDictionary(
            each => each.Name,
            each => each.Windings.Select(winding => winding.Tap).ToArray()
        );
        stepsOn = feeder.Capacitors.ToDictionary(each => each.Name, each => each.StepsOn);
        Add(feeder.Sources, Admittances.Of);
        Add(feeder.Lines.Where(line => !line.IsOpen && Live.Has(line.From.Bus)), Admittances.Of);
        Add(feeder.Reactors.Where(reactor => Live.Has(reactor.From.Bus)), Admittances.Of);
        Add(feeder.Capacitors.Where(capacitor => Live.Has(capacitor.Bus)), capacitor =>
            Admittances.Of(capacitor, capacitor.StepsOn)
        );
        Add(feeder.Transformers.Where(each => Live.FeedingWinding(each.Name) is not null), each =>
            Admittances.Of(each, taps[each.Name])
        );

        Draw[] all =
        [
            .. feeder.Loads.Where(load => Live.Has(load.Bus)).SelectMany(Draw.Of),
            .. feeder.Resources.Where(resource => Live.Has(resource.Connection.Terminal)).SelectMany(Draw.Of),
        ];
        var nodes = primitives
            .Values.SelectMany(primitive => primitive.Nodes)
            .Concat(all.SelectMany(draw => new[] { draw.From, draw.To }));
        foreach (var node in nodes.Where(node => node.Number != 0))
        {
            indexes.TryAdd(node, indexes.Count);
        }

        draws = Array.ConvertAll(all, draw => (draw, IndexOf(draw.From), IndexOf(draw.To)));
        baseVolts = [.. indexes.Keys.Select(node => feeder.Buses[node.Bus].BaseVoltsToGround)];
        volts = new Complex[indexes.Count + 1];
        sourceAmps = new Complex[indexes.Count + 1];
        foreach (var source in feeder.Sources)
        {
            foreach (var (node, amps) in Node.Of(source.Terminal).Zip(ShortCircuitAmps(source)))
            {
                sourceAmps[IndexOf(node)] += amps;
            }
        }
    }

    public Feeder Feeder { get; }

    public Energised Live { get; }

    public IReadOnlyDictionary<string, double[]> Taps => taps;

    public IReadOnlyDictionary<string, int> StepsOn => stepsOn;

    public bool Has(Element element) => primitives.ContainsKey(element);

    public Complex Volts(Node node) => volts[IndexOf(node)];

    public void SetTap(Transformer transformer, int winding, double tap)
    {
        taps[transformer.Name][winding] = tap;
        primitives[transformer] = Admittances.Of(transformer, taps[transformer.Name]);
    }

    public void SetSteps(Capacitor capacitor, int steps) =>
        primitives[capacitor] = Admittances.Of(capacitor, stepsOn[capacitor.Name] = steps);

    /// <summary>
    /// The voltage on each conductor of an element, and the current into it, for all terminals in turn.
    /// </summary>
    public (Complex Volts, Complex Amps)[] Flows(Element element)
    {
        var primitive = primitives[element];
        var across = Array.ConvertAll(primitive.Nodes, Volts);
        var amps = Multiply(primitive, across);
        return [.. across.Zip(element is Source source ? amps.Zip(ShortCircuitAmps(source), Complex.Subtract) : amps)];
    }

    /// <summary>The power that loads take, less what generators give, in volt-amperes.</summary>
    public Complex NetDemand() =>
        Enumerable
            .Range(0, draws.Length)
            .Aggregate(Complex.Zero, (sum, draw) => sum + Across(draw) * Complex.Conjugate(Drawn(draw)));

    /// <summary>Iterates on the loads' currents from the present voltages. False if they do not settle.</summary>
    public bool Solve()
    {
        if (indexes.Count == 0)
        {
            return true;
        }

        if (Factorise() is not { } factors)
        {
            return false;
        }

        var (amps, next) = (new Complex[volts.Length], new Complex[volts.Length]);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            sourceAmps.CopyTo(amps, 0);
            for (var i = 0; i < draws.Length; i++)
            {
                var (draw, from, to) = draws[i];
                var beyondFixed = Drawn(i) - draw.FixedSiemens * Across(i);
                amps[from] -= beyondFixed;
                amps[to] += beyondFixed;
            }

            factors.Solve(amps, next);
            var change = 0.0;
            for (var i = 0; i < baseVolts.Length; i++)
            {
                change = Math.Max(change, (next[i] - volts[i]).Magnitude / baseVolts[i]);
            }

            (volts, next) = (next, volts);
            if (change is < TolerancePu or double.NaN)
            {
                return change < TolerancePu;
            }
        }

        return false;
    }

    private static Complex[] Multiply(Primitive primitive, Complex[] across) =>
        (primitive.Siemens * CreateVector.Dense(across)).AsArray();

    private Complex[] ShortCircuitAmps(Source source)
    {
        var phases = source.Terminal.Nodes.Count;
        var open = Enumerable
            .Range(0, phases)
            .Select(i =>
                Complex.FromPolarCoordinates(
                    source.Pu * source.BaseVoltsToGround,
                    double.DegreesToRadians(source.AngleDeg - 360.0 * i / phases)
                )
            );
        return Multiply(primitives[source], [.. open]);
    }

    private Complex Across(int draw) => volts[draws[draw].From] - volts[draws[draw].To];

    // The branches of a unit stand next to each other in the list.
    private Complex Drawn(int draw)
    {
        Complex Turned(int phase, int steps) =>
            Across(draw - phase + (phase + steps) % 3) * Complex.FromPolarCoordinates(1, Math.Tau * steps / 3);

        var branch = draws[draw].Draw;
        return branch.Current(
            branch.BalancedPhase is { } own ? (Across(draw) + Turned(own, 1) + Turned(own, 2)) / 3 : Across(draw)
        );
    }

    private int IndexOf(Node node) => indexes.GetValueOrDefault(node, indexes.Count);

    private void Add<T>(IEnumerable<T> elements, Func<T, Primitive> admittance)
        where T : Element
    {
        foreach (var element in elements)
        {
            primitives[element] = admittance(element);
        }
    }

    private SparseLU? Factorise()
    {
        var size = indexes.Count;
        var entries = new CoordinateStorage<Complex>(size, size, 16 * size);
        void Stamp(int[] nodes, Func<int, int, Complex> siemens)
        {
            for (var i = 0; i < nodes.Length; i++)
            {
                for (var j = 0; j < nodes.Length; j++)
                {
                    if (nodes[i] < size && nodes[j] < size)
                    {
                        entries.At(nodes[i], nodes[j], siemens(i, j));
                    }
                }
            }
        }

        foreach (var (nodes, siemens) in primitives.Values)
        {
            Stamp(Array.ConvertAll(nodes, IndexOf), siemens.At);
        }

        foreach (var (draw, from, to) in draws)
        {
            Stamp([from, to], (i, j) => i == j ? draw.FixedSiemens : -draw.FixedSiemens);
        }

        foreach (var (node, index) in indexes)
        {
            entries.At(index, index, node.IsPhase && !Live.Has(node) ? DeadPhaseSiemens : LeakSiemens);
        }

        try
        {
            return SparseLU.Create(
                SparseMatrix.OfIndexed(entries, inplace: true),
                ColumnOrdering.MinimumDegreeAtPlusA,
                PivotTolerance
            );
        }
        catch (Exception exception) when (exception.GetType() == typeof(Exception))
        {
            // That is how the library says that the matrix is singular.
            return null;
        }
    }
}
