using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Grid.OpenDss;

/// <summary>What each phase of a capacitor or reactor lies between. With no second bus, it is a shunt.</summary>
/// <param name="IsOpen">Whether every phase is open.</param>
internal sealed record BranchEnds(DssObject Element, Connection Connection, Terminal Near, Terminal Far, bool IsOpen)
{
    public bool IsSeries => Near.Bus != Far.Bus;

    /// <summary>The kvar that one siemens on each phase takes at rated voltage.</summary>
    public double KvarPerSiemens => Math.Pow(Connection.BranchVolts, 2) * Connection.PhaseCount / 1000;

    /// <param name="isMatrix">A matrix leads from the phases to the second bus, whatever the connection.</param>
    public static BranchEnds Read(DssObject element, Circuit circuit, bool isMatrix)
    {
        var connection = Wiring.Read(element, circuit);
        var (phases, isDelta) = (connection.PhaseCount, connection.IsDelta && !isMatrix);
        var conductors = isDelta && phases < 3 ? phases + 1 : phases;
        var byTerminal = OpenState.ByTerminal(element, 2, phases, conductors);
        bool[] open = [.. byTerminal[0].Zip(byTerminal[1], (first, second) => first || second)];
        var isOpen = !open.AsSpan(0, phases).Contains(false);
        connection = connection with
        {
            IsDelta = isDelta,
            Terminal = OpenState.Parted(connection.Terminal, isOpen ? [] : open, circuit),
        };
        var near = connection.Terminal with { Nodes = [.. connection.Branches.Select(branch => branch.From)] };
        var far =
            !isDelta && SecondBus(element) is { } bus
                ? circuit.Terminal(bus, phases, phases)
                : near with
                {
                    Nodes = [.. connection.Branches.Select(branch => isDelta ? branch.To : 0)],
                };
        return new BranchEnds(element, connection, near, far, isOpen);
    }

    public Matrix<Complex> OnEachPhase(Complex value) => PhaseMatrix.FromSequence(Connection.PhaseCount, value, value);

    public Reactor Fixed(Matrix<Complex> ohms)
    {
        var name = Element.Class == DssClass.Reactor ? Element.Name : Element.ToString();
        return ohms.IsFinite()
            ? new Reactor(Near, Far, ohms) { Name = name, Place = Element.Place }
            : throw Element.Fault("has values that give no finite impedance");
    }

    // As in OpenDSS, a shunt that is moved to another bus is grounded there.
    private static Property? SecondBus(DssObject element)
    {
        static string? BusOf(Property? bus) => bus?.Text.Split('.')[0];

        Property? first = null;
        Property? second = null;
        var isSeries = false;
        foreach (var property in element.Properties)
        {
            if (property is { Name: "bus2", IsNone: false })
            {
                second = property;
                isSeries |= !string.Equals(BusOf(property), BusOf(first), StringComparison.OrdinalIgnoreCase);
            }
            else if (property.Name == "bus1")
            {
                (first, second) = (property, isSeries ? second : null);
            }
        }

        return second;
    }
}
