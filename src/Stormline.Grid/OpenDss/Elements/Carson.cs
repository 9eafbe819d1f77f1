using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Stormline.Grid.OpenDss;

/// <summary>The impedance and capacitance per metre of conductors that return through the earth.</summary>
/// <param name="Model">The name in OpenDSS: <c>carson</c>, <c>fullcarson</c> or <c>deri</c>.</param>
internal sealed record Carson(string Model, double EarthOhmMetres, double FrequencyHz)
{
    public const double VacuumPermittivity = 8.854187817e-12;
    private const double VacuumPermeability = 4e-7 * Math.PI;

    private Complex OhmsPerLogDistance => new(0, FrequencyHz * VacuumPermeability);

    /// <summary>With a row for each conductor. Cable screens are grounded, and reduced away.</summary>
    public Matrix<Complex> Impedance(IReadOnlyList<PlacedConductor> conductors)
    {
        List<(PlacedConductor At, Screen? Screen)> paths =
        [
            .. conductors.Select(placed => (placed, (Screen?)null)),
            .. conductors
                .Where(placed => placed.Conductor.Screen is not null)
                .Select(placed => (placed, placed.Conductor.Screen)),
        ];
        var matrix = PhaseMatrix.Of(paths.Count, (i, j) =>
        {
            var (own, screen) = paths[i];
            var resistance = i != j ? 0 : screen?.OhmsPerMetre ?? Resistance(own.Conductor);
            var distance = i == j ? screen?.Gmr ?? own.Conductor.Gmr : MeanDistance(paths[i], paths[j]);
            return resistance + EarthReturn(own, paths[j].At) - OhmsPerLogDistance * Math.Log(distance);
        });
        while (matrix.RowCount > conductors.Count)
        {
            matrix = matrix.Eliminate(matrix.RowCount - 1);
        }

        return matrix;
    }

    /// <summary>In farads. A cable's field ends at its screen, and a wire in the ground is given none.</summary>
    public static Matrix<Complex> Capacitance(IReadOnlyList<PlacedConductor> conductors)
    {
        if (conductors.Any(placed => placed.Conductor.Screen is not null || placed.Height <= 0))
        {
            return PhaseMatrix.Of(conductors.Count, (i, j) =>
                i == j ? conductors[i].Conductor.Screen?.FaradsPerMetre ?? 0 : 0
            );
        }

        return PhaseMatrix
            .Of(conductors.Count, (i, j) =>
            {
                var (one, other) = (conductors[i], conductors[j]);
                var toImage = double.Hypot(one.X - other.X, one.Height + other.Height);
                var direct = i == j ? one.Conductor.Radius : one.DistanceTo(other);
                return Math.Log(toImage / direct) / (2 * Math.PI * VacuumPermittivity);
            })
            .Inverse();
    }

    private static double MeanDistance(
        (PlacedConductor At, Screen? Screen) one,
        (PlacedConductor At, Screen? Screen) other
    )
    {
        var centres = one.At.DistanceTo(other.At);
        return (one.Screen, other.Screen) switch
        {
            (null, null) or (not null, not null) => centres,
            _ when centres == 0 => (one.Screen ?? other.Screen)!.Radius,
            _ when (one.Screen ?? other.Screen) is { Strands: { } k } ring && ring.Radius < centres => centres
                * Math.Pow(1 - Math.Pow(ring.Radius / centres, k), 1.0 / k),
            _ => centres,
        };
    }

    // Under Deri's model, OpenDSS works out the skin effect from the DC resistance instead of taking Rac.
    private double Resistance(Conductor conductor)
    {
        if (Model != "deri")
        {
            return conductor.AcOhmsPerMetre;
        }

        var alpha = new Complex(1, 1) * Math.Sqrt(FrequencyHz * VacuumPermeability / conductor.DcOhmsPerMetre);
        var ratio = alpha.Magnitude > 35 ? 1 : SpecialFunctions.BesselI(0, alpha) / SpecialFunctions.BesselI(1, alpha);
        return (conductor.DcOhmsPerMetre * alpha * ratio / 2).Real;
    }

    // Deri's complex depth stands in for Carson's full series too.
    private Complex EarthReturn(PlacedConductor one, PlacedConductor other)
    {
        if (Model == "carson")
        {
            var returnDepth = 658.5 * Math.Sqrt(EarthOhmMetres / FrequencyHz);
            return Math.PI * FrequencyHz * VacuumPermeability / 4 + OhmsPerLogDistance * Math.Log(returnDepth);
        }

        var depth = 1 / Complex.Sqrt(2 * Math.PI * OhmsPerLogDistance / EarthOhmMetres);
        var down = Math.Abs(one.Height) + Math.Abs(other.Height) + 2 * depth;
        return OhmsPerLogDistance * Complex.Log(Complex.Sqrt(down * down + Math.Pow(one.X - other.X, 2)));
    }
}
