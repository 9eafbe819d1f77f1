using Stormline.Studies.Islanding.Model;

namespace Stormline.Studies.Islanding.Methods;

/// <summary>
/// The plan of a study that is cut short. Before each step it moves to the near configuration that would be best to
/// keep to the end, so it is never worse than no switching.
/// </summary>
internal static class QuickSequence
{
    // In loads × steps × configurations that are valued: under a second.
    private const double Effort = 1e8;

    public static int[] Of(IslandingProblem problem)
    {
        var (outage, transitions) = (problem.Outage, problem.Transitions);
        var service = new LoadService(problem.Graph, outage);
        var mostValued = (int)(Effort / outage.Steps / (service.Loads.Length + problem.Graph.Sections + 100));
        var valuesOf = new Dictionary<int, double[]>();
        var sequence = new int[outage.Steps];
        for (var (step, now) = (0, transitions.Present); step < sequence.Length; step++)
        {
            var near = transitions.Reachable(now).OrderBy(to => transitions.Operations(now, to)).ToList();
            var unvalued = near.Where(to => !valuesOf.ContainsKey(to));
            foreach (var to in unvalued.Take(Math.Max(step == 0 ? 1 : 0, (mostValued - valuesOf.Count) / 2)).ToList())
            {
                valuesOf[to] = service.ValuesOf(problem.Configurations[to]);
            }

            sequence[step] = now = near.Where(valuesOf.ContainsKey).MaxBy(to => WorthOfKeeping(now, to, step));
        }

        return sequence;

        double WorthOfKeeping(int from, int to, int first)
        {
            var worth = -outage.Reaches[first] * transitions.Cost(from, to);
            for (var step = first; step < outage.Steps; step++)
            {
                worth += outage.Reaches[step] * valuesOf[to][step];
            }

            return worth;
        }
    }
}
