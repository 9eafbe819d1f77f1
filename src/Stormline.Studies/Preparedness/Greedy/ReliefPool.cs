using System.Collections.Concurrent;
using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Preparedness.Greedy;

/// <summary>Keeps the working arrays of flows between schedules, since they are megabytes on a large feeder.</summary>
internal sealed class ReliefPool(Func<LoadRelief> make)
{
    private readonly ConcurrentStack<LoadRelief> idle = [];

    public LoadRelief Take() => idle.TryPop(out var relief) ? relief : make();

    public void Return(LoadRelief relief) => idle.Push(relief);
}
