using Stormline.Studies.Networks;
using Stormline.Studies.Preparedness.Request;
using Stormline.Studies.Requests;
using Stormline.Studies.Storms;
using Stormline.Studies.Storms.Repairs;

namespace Stormline.Studies.Impact;

/// <summary>What storms will do to a feeder, as it is or as designed.</summary>
internal sealed record ImpactRequest : ExposureRequest
{
    /// <summary>The forecast, past storm or climate to sample storms from, or a damage file.</summary>
    public ForecastOptions Scenarios { get; init; } = new();

    public DesignStart? Design { get; init; }

    /// <summary>Switches that the feeder file does not have.</summary>
    public IReadOnlyList<NewSwitch> Switches { get; init; } = [];

    /// <summary>When left out beside a damage file, every repair starts as the storm ends.</summary>
    public RepairCrews? Crews { get; init; }

    /// <summary>A table of past outages to replay. Its storms are in <c>scenarios.forecast</c>.</summary>
    public string? Observed { get; init; }

    /// <summary>Fit the trees and the crews to <c>observed</c>.</summary>
    public bool Calibrate { get; init; }

    /// <summary>Nothing is optimised, so only the time limit has an effect.</summary>
    public SolveOptions Solve { get; init; } = new();
}
