using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Grid;

/// <summary>One conductor of a bus. Node 0 of every bus is the same ground.</summary>
internal readonly record struct Node(string Bus, int Number)
{
    public bool IsPhase => Terminal.IsPhase(Number);

    public static IEnumerable<Node> Of(Terminal terminal) =>
        terminal.Nodes.Select(number => new Node(terminal.Bus, number));
}

/// <summary>
/// An element as the network sees it: the currents into its nodes are the admittance times their voltages.
/// </summary>
internal sealed record Primitive(Node[] Nodes, Matrix<Complex> Siemens);
