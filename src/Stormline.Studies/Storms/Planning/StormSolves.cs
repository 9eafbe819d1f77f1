using Stormline.Optimization;
using Stormline.Studies.Running;

namespace Stormline.Studies.Storms.Planning;

/// <summary>Holds the solve that is under way. It is built once in each process, from the stored storms.</summary>
internal sealed class StormSolves<TPlan, TReview, TTrial>(IStormPlanner<TPlan, TReview, TTrial> planner) : IDisposable
{
    private readonly Lock gate = new();
    private (int Number, PosedProblem<TPlan> Posed, TwoStageSolver Solver)? current;

    /// <param name="number">The place of its risk level in <see cref="StormAims.Alphas"/>.</param>
    public (PosedProblem<TPlan> Posed, TwoStageSolver Solver) Of(int number, IStudyStore store)
    {
        lock (gate)
        {
            if (current?.Number != number)
            {
                current?.Solver.Dispose();
                var aims = planner.Request.Aims();
                var posed = planner.Pose(StormShelf.ReadAll(store, planner.Storms.Count), aims.Alphas[number]);

                // A plan that is only scored is still compared with the best ones for the other risk levels.
                var settings = aims.Solve.ToSettings(planner.Given is { } given ? posed.Encode(given) : null) with
                {
                    Method = aims.Solve.Method == SolveMethod.Evaluate ? SolveMethod.Auto : aims.Solve.Method,
                    Stop = aims.StopRuleOf(number),
                };
                current = (number, posed, new TwoStageSolver(posed.Problem, settings));
            }

            return (current.Value.Posed, current.Value.Solver);
        }
    }

    public void Dispose() => current?.Solver.Dispose();
}
