using Stormline.Inputs;
using Stormline.Optimization.Linear;
using Stormline.Optimization.TwoStage;

namespace Stormline.Studies.Smps;

/// <summary>
/// The two-stage problem that a core, a time and a stochastic file describe. Each scenario is one part.
/// </summary>
internal sealed class SmpsProblem : ITwoStageProblem
{
    private readonly CoreProblem core;
    private readonly Stages stages;
    private readonly IReadOnlyList<SmpsScenario> scenarios;
    private readonly int[] earlyColumns;

    public SmpsProblem(CoreProblem core, Stages stages, IReadOnlyList<SmpsScenario> scenarios, double alpha)
    {
        (this.core, this.stages, this.scenarios, Alpha) = (core, stages, scenarios, alpha);
        Probabilities = [.. scenarios.Select(scenario => scenario.Probability)];
        earlyColumns = [.. Enumerable.Range(0, core.Columns.Count).Where(column => !stages.LateColumns[column])];

        var model = new LinearModel();
        var columns = core
            .Columns.Select((column, index) => stages.LateColumns[index] ? 0 : model.Add(column.Variable))
            .ToList();
        foreach (var row in core.Rows.Where((row, index) => row.Sense != 'N' && !stages.LateRows[index]))
        {
            model.Add(row.On(columns));
        }

        model.Objective = Cost(core.Rows[core.ObjectiveRow], columns);
        FirstStage = new FirstStage(model);
    }

    public FirstStage FirstStage { get; }

    public IReadOnlyList<double> Probabilities { get; }

    public double Alpha { get; }

    public bool ScoresAreOptimal => true;

    public IReadOnlyList<string> FirstStageNames => [.. earlyColumns.Select(column => core.Columns[column].Name)];

    public SmpsSize Size =>
        new(
            core.Name,
            scenarios.Count,
            FirstStage.Count,
            FirstStage.Model.Rows.Count,
            core.Columns.Count - FirstStage.Count,
            core.Rows.Count(row => row.Sense != 'N') - FirstStage.Model.Rows.Count
        );

    public string NameOf(int scenario) => scenarios[scenario].Name;

    public int PartsOf(int scenario) => 1;

    public Expression AddPart(LinearModel model, IReadOnlyList<Expression> firstStage, Part part, bool exact)
    {
        var early = 0;
        var columns = core
            .Columns.Select(
                (column, index) => stages.LateColumns[index] ? model.Add(column.Variable) : firstStage[early++]
            )
            .ToList();
        var changes = scenarios[part.Scenario].Changes.ToLookup(change => change.Row);
        foreach (
            var (index, row) in core.Rows.Index().Where(row => row.Item.Sense != 'N' && stages.LateRows[row.Index])
        )
        {
            model.Add(Changed(row, changes[index]).On(columns));
        }

        // A scenario may also change a first-stage cost, and then pays the difference.
        var cost =
            Cost(Changed(core.Rows[core.ObjectiveRow], changes[core.ObjectiveRow]), columns)
            - FirstStage.CostOn(firstStage);
        return new Expression(cost.Merged(), cost.Constant);
    }

    public double[]? Score(int scenario, IReadOnlyList<double> plan, CancellationToken cancellation)
    {
        var model = new LinearModel();
        var fixedPlan = plan.Select(value => model.Continuous(value, value)).ToList();
        model.Objective = AddPart(model, fixedPlan, new Part(scenario, 0), exact: true);
        var solution = ModelSolver.Solve(model, new SolveLimits { Light = true }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return solution switch
        {
            { Status: SolveStatus.Optimal, Objective: { } cost } => [cost],
            { Status: SolveStatus.Infeasible } => null,
            { Status: SolveStatus.Unbounded } => throw new InputException(
                "$.problem",
                $"The second stage of scenario {NameOf(scenario)} is unbounded."
            ),
            _ => throw new InvalidOperationException(
                $"The solver gave up on the second stage of scenario {NameOf(scenario)}."
            ),
        };
    }

    // MPS keeps the objective's constant as the negative of its right-hand side.
    private static Expression Cost(CoreRow objective, IReadOnlyList<Expression> columns) =>
        objective.Sum(columns) - objective.Rhs;

    private static CoreRow Changed(CoreRow row, IEnumerable<Change> changes)
    {
        var changed = changes.Any(change => change.Column is not null)
            ? row with
            {
                Coefficients = new(row.Coefficients),
            }
            : row;
        foreach (var change in changes)
        {
            if (change.Column is { } column)
            {
                changed.Coefficients[column] = change.Value;
            }
            else
            {
                changed = changed with { Rhs = change.Value };
            }
        }

        return changed;
    }
}
