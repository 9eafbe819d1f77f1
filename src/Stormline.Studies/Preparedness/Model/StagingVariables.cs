using Stormline.Optimization.Linear;
using Stormline.Optimization.TwoStage;

namespace Stormline.Studies.Preparedness.Model;

/// <summary>A plan whose parts a model may decide.</summary>
/// <param name="FuelLitres">By unit, all that is in its tank.</param>
/// <param name="HasCrew">By region, and then from 0: whether the region has more crews than that.</param>
internal sealed record StagingTerms(Expression[] Present, Expression[] FuelLitres, Expression[][] HasCrew)
{
    public static StagingTerms Of(StormRules rules, Staging staging) =>
        new(
            [.. staging.Present.Select(present => (Expression)(present ? 1 : 0))],
            [.. rules.Units.Select((_, unit) => (Expression)staging.Litres(rules, unit))],
            [.. staging.Crews.Select(count => Enumerable.Repeat<Expression>(1, count).ToArray())]
        );
}

/// <summary>
/// The first stage (4.21)-(4.27). Each crew is a binary, so that a recourse can ask for "at least so many".
/// </summary>
internal sealed class StagingVariables
{
    private const int LitreDecimals = 4;

    private readonly StormRules rules;
    private readonly int steps;
    private readonly Expression[] present;
    private readonly Expression[] delivered;
    private readonly Expression[][] hasCrew;

    /// <param name="steps">Of the longest storm.</param>
    public StagingVariables(StormRules rules, int steps)
    {
        (this.rules, this.steps) = (rules, steps);
        var model = new LinearModel();
        present = [.. rules.Units.Select(unit => unit.Fleet is null ? 1 : model.Binary())];
        delivered = [.. rules.Units.Select(unit => RoomLitres(unit) > 0 ? RoomLitres(unit) * model.Share() : 0)];
        hasCrew =
        [
            .. rules.Regions.All.Select(region =>
                Enumerable.Range(0, region.Max).Select(crew => crew < region.Min ? 1 : model.Binary()).ToArray()
            ),
        ];
        AddMobileLimits(model);
        model.Require(Expression.Sum(delivered) <= (rules.Request.Fuel.AvailableLitres ?? rules.Units.Sum(RoomLitres)));
        model.Objective =
            Expression.Dot([.. rules.Units.Select(unit => unit.Fleet?.Cost ?? 0)], present)
            + (rules.Costs.FuelDeliveredPerLitre * Expression.Sum(delivered))
            + (rules.Costs.Crew * AddCrewLimits(model));

        // The solvers need a variable, even where there is nothing to decide.
        if (model.Variables.Count == 0)
        {
            model.Continuous(0, 0);
        }

        FirstStage = new FirstStage(model);
    }

    public FirstStage FirstStage { get; }

    /// <summary>The plan in terms of another model's copy of the variables.</summary>
    public StagingTerms On(IReadOnlyList<Expression> copy)
    {
        return new StagingTerms(
            Array.ConvertAll(present, Moved),
            [
                .. delivered.Select(
                    (litres, unit) => Moved(litres) + ((rules.Units[unit] as GeneratorUnit)?.FuelLitres ?? 0)
                ),
            ],
            Array.ConvertAll(hasCrew, crews => Array.ConvertAll(crews, Moved))
        );

        Expression Moved(Expression term) => Expression.Dot(term.Terms, copy) + term.Constant;
    }

    /// <summary>Rounding can stage a generator with too little fuel to run, which is then left at home.</summary>
    public Staging ToStaging(IReadOnlyList<double> plan)
    {
        var litres = Array.ConvertAll(delivered, term => Math.Round(term.ValueAt(plan), LitreDecimals));
        bool[] staged =
        [
            .. rules.Units.Select(
                (unit, index) =>
                    present[index].ValueAt(plan) > 0.5
                    && (
                        unit is not GeneratorUnit { Fleet: not null }
                        || litres[index] > rules.StepHours * rules.IdleLitresPerHour(unit)
                    )
            ),
        ];
        return new Staging(
            staged,
            [.. litres.Select((amount, unit) => staged[unit] ? amount : 0)],
            Array.ConvertAll(hasCrew, crews => crews.Count(crew => crew.ValueAt(plan) > 0.5))
        );
    }

    public double[] ToPlan(Staging staging)
    {
        var plan = new double[FirstStage.Count];
        var values = present
            .Select((term, unit) => (term, staging.Present[unit] ? 1.0 : 0))
            .Concat(delivered.Zip(staging.DeliveredLitres))
            .Concat(
                hasCrew.SelectMany(
                    (crews, region) => crews.Select((term, crew) => (term, crew < staging.Crews[region] ? 1.0 : 0))
                )
            );
        foreach (var (term, value) in values.Where(pair => !pair.Item1.IsConstant))
        {
            plan[term.Terms[0].Index] = value / term.Terms[0].Coefficient;
        }

        return plan;
    }

    /// <summary>Whether a plan can send the unit, or fuel to it.</summary>
    public bool IsChoice(int unit) =>
        rules.Units[unit].Fleet is { } fleet ? fleet.Count > 0 : !delivered[unit].IsConstant;

    /// <summary>The most to deliver. More than the horizon could burn would only weaken the relaxation.</summary>
    public double RoomLitres(Unit unit) =>
        unit is GeneratorUnit generator
            ? new[]
            {
                generator.RoomLitres,
                rules.Request.Fuel.AvailableLitres ?? generator.RoomLitres,
                Math.Ceiling(
                    steps
                        * rules.StepHours
                        * (rules.IdleLitresPerHour(unit) + (rules.Request.Fuel.LitresPerKwh * unit.Kw))
                ),
            }.Min()
            : 0;

    private void AddMobileLimits(LinearModel model)
    {
        var mobile = rules.Units.Index().Where(unit => unit.Item.Fleet is not null).ToList();
        foreach (var type in mobile.GroupBy(unit => unit.Item.Fleet!, unit => present[unit.Index]))
        {
            model.Require(Expression.Sum(type) <= type.Key.Count);
        }

        foreach (var site in mobile.GroupBy(unit => unit.Item.Node, unit => present[unit.Index]))
        {
            model.Require(Expression.Sum(site) <= 1);
        }

        mobile.ForEach(unit => model.Require(delivered[unit.Index] <= RoomLitres(unit.Item) * present[unit.Index]));
    }

    // The utility's own crews are free and never do harm, so all are staged. Any beyond them are hired.
    private Expression AddCrewLimits(LinearModel model)
    {
        foreach (var (crew, next) in hasCrew.SelectMany(crews => crews.Zip(crews.Skip(1))))
        {
            model.Require(next <= crew);
        }

        var all = Expression.Sum(hasCrew.SelectMany(crews => crews));
        var free = Math.Min(rules.Regions.Own, rules.Regions.All.Sum(region => region.Max));
        model.Require(all.Between(free, rules.Regions.Available));
        return all - free;
    }
}
