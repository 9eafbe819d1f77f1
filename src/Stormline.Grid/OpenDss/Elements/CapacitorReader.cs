using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Grid.OpenDss;

/// <summary>Reads capacitors, in a shunt or in series.</summary>
internal sealed class CapacitorReader(Circuit circuit)
{
    // As in OpenDSS, a filter's reactor that is given no resistance has this X/R.
    private const double FilterQuality = 1000;

    private double SiemensPerMicrofarad => 2 * Math.PI * circuit.FrequencyHz / 1e6;

    /// <summary>
    /// A <see cref="Capacitor"/> for a wye or delta shunt. Any other is a fixed <see cref="Reactor"/>, or null if off.
    /// </summary>
    public Element? Read(DssObject capacitor)
    {
        var sizing = capacitor["kvar", "cuf", "cmatrix"];
        var ends = BranchEnds.Read(capacitor, circuit, isMatrix: sizing?.Name == "cmatrix");
        var steps = CapacitorStep.AllOf(capacitor);
        if (sizing?.Name == "kvar" && steps.Exists(step => step.Kvar != steps[0].Kvar))
        {
            sizing.Statement.Warn(
                $"As in OpenDSS, each of the {steps.Count} steps of {capacitor} has the first kvar. "
                    + "To share one kvar among them, give numsteps after it."
            );
        }

        // Controls switch the steps in turn, so those that are on come first.
        var stepsOn = ends.IsOpen ? 0 : steps.Count(step => step.IsOn);
        var ordered = steps.OrderBy(step => !step.IsOn).ToList();
        var kva = ordered.ConvertAll(step => KvaOf(step with { Kvar = steps[0].Kvar }, ends, sizing?.Name == "cuf"));
        if (sizing?.Name != "cmatrix" && Bank(ends) is { } connection)
        {
            return new Capacitor(connection, kva.ConvertAll(each => each.Imaginary), stepsOn)
            {
                Name = capacitor.Name,
                Place = capacitor.Place,
                StepsLossKw = kva.ConvertAll(each => each.Real),
            };
        }

        if (stepsOn == 0)
        {
            return Off(ends);
        }

        return ends.Fixed(
            sizing?.Name == "cmatrix"
                ? FromMatrix(sizing, ordered[..stepsOn], ends)
                : ends.OnEachPhase(ends.KvarPerSiemens / kva.Take(stepsOn).Aggregate(Complex.Add))
        );
    }

    private static Element? Off(BranchEnds ends)
    {
        if (!ends.IsOpen)
        {
            ends.Element.Warn($"{ends.Element} has no step on, and is left out.");
        }

        return null;
    }

    // A second bus can spell a wye with any neutral, or a delta.
    private static Connection? Bank(BranchEnds ends)
    {
        var (connection, near, far) = (ends.Connection, ends.Near.Nodes, ends.Far.Nodes);
        if (connection.IsDelta || ends.IsSeries)
        {
            return ends.IsSeries ? null : connection;
        }

        if (far.All(node => node == far[0]))
        {
            return connection with { Terminal = ends.Near with { Nodes = [.. near, far[0]] } };
        }

        var isRing = near is [var a, var b, var c] && (far.SequenceEqual([b, c, a]) || far.SequenceEqual([c, a, b]));
        return isRing ? connection with { IsDelta = true, RatedKv = connection.BranchVolts / 1000 } : null;
    }

    // The admittance of a step, as the kW that it loses and the kvar that it gives at rated voltage.
    private Complex KvaOf(CapacitorStep step, BranchEnds ends, bool isByFarads)
    {
        var (connection, ratio) = (ends.Connection, circuit.FrequencyRatio(ends.Element));
        var kvar = isByFarads ? step.Microfarads * SiemensPerMicrofarad * ends.KvarPerSiemens : step.Kvar * ratio;
        var leads = kvar > 0 ? LeadOhms(step, ends.Element, ends.KvarPerSiemens / kvar * ratio) : 0;

        // A delta's branch feels more than one lead.
        leads *= !connection.IsDelta ? 1 : connection.PhaseCount < 3 ? 2 : 3;
        var kva = new Complex(0, kvar);
        return kva / (1 + kva * leads / ends.KvarPerSiemens);
    }

    private Complex LeadOhms(CapacitorStep step, DssObject capacitor, double capacitorOhms)
    {
        var x =
            capacitor["xl", "harm"]?.Name != "harm" ? step.XlOhms
            : step.Harmonic > 0 ? capacitorOhms / (step.Harmonic * step.Harmonic)
            : 0;
        return new Complex(
            step.ROhms > 0 ? step.ROhms : Math.Abs(x) / FilterQuality,
            x * circuit.FrequencyRatio(capacitor)
        );
    }

    private Matrix<Complex> FromMatrix(Property matrix, List<CapacitorStep> on, BranchEnds ends)
    {
        var microfarads = matrix.Matrix(ends.Connection.PhaseCount);
        var ohms = PhaseMatrix
            .Of(ends.Connection.PhaseCount, (i, j) => new(0, SiemensPerMicrofarad * microfarads[i, j]))
            .Inverse();
        return on.Select(step => ohms + ends.OnEachPhase(LeadOhms(step, ends.Element, -ohms[0, 0].Imaginary)))
            .Aggregate((one, other) => (one.Inverse() + other.Inverse()).Inverse());
    }
}
