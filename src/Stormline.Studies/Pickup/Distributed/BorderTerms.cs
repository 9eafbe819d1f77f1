using Stormline.Optimization.Linear;
using Stormline.Studies.Networks.ThreePhase;
using Stormline.Studies.Pickup.Model;

namespace Stormline.Studies.Pickup.Distributed;

/// <summary>
/// What a microgrid needs at its upper border in one step, once its plan is fixed. Arrays run over the tie's phases.
/// </summary>
/// <param name="AllowanceKw">Negative when it has some to spare.</param>
/// <param name="SwingKw">By scenario, how far the net load that it adds is above its CVaR.</param>
internal sealed record BorderNeed(
    double[] Kw,
    double[] Kvar,
    double AllowanceKw,
    double[] SwingKw,
    double[] LeastSquaredPu,
    double[] MostSquaredPu
);

/// <summary>
/// One side's copy of what goes down a border in one step: power by phase, and a loan of frequency allowance.
/// </summary>
internal sealed record BorderTerms(
    Border Border,
    int Step,
    int[] Phases,
    Expression[] Kw,
    Expression[] Kvar,
    Expression AllowanceKw
)
{
    // About what a step's load does to a squared voltage, so that both kinds of value weigh alike.
    private const double SquaredPuScale = 0.2;

    public static BorderTerms Add(LinearModel model, PickupCase study, Border border, int step)
    {
        var phases = study.Network.PhasesOn(border.Branch);
        var most = MostKw(study);
        Expression[] Flows() => Array.ConvertAll(phases, _ => model.Continuous(-most, most));
        return new BorderTerms(border, step, phases, Flows(), Flows(), model.Continuous(-most, most));
    }

    /// <summary>The unit in which power is shared: the load that all generators together allow in one step.</summary>
    public static double ScaleKw(PickupCase study) => study.Layout.Islands.Sum(study.FirmAllowanceKw);

    /// <summary>Far above any flow or loan. A tie's own rating is in the lower microgrid's rows.</summary>
    public static double MostKw(PickupCase study) => 10 * (ScaleKw(study) + study.Units.Sum(unit => unit.Rating.Kw));

    /// <summary>How many values a border shares in each step.</summary>
    public static int Count(PickupCase study, Border border) => 1 + (3 * study.Network.PhasesOn(border.Branch).Length);

    /// <summary>
    /// The values that the two sides must agree on, the loan first. All are 0 at no flow and nominal voltage.
    /// </summary>
    public IEnumerable<Expression> Shared(AreaModel model) =>
        Kw.Concat(Kvar)
            .Prepend(AllowanceKw)
            .Select(power => 1 / ScaleKw(model.Study) * power)
            .Concat(Phases.Select(phase => 1 / SquaredPuScale * (SquaredPu(model, phase) - 1)));

    /// <summary>In a model without the network, nothing ties it down.</summary>
    public Expression SquaredPu(AreaModel model, int phase) =>
        model.Flows.Count > 0 ? model.Flows[Step].SquaredPu(Border.Node, phase) : model.Model.Continuous();

    /// <param name="sign">1 for the lower side, which receives it, and -1 for the upper.</param>
    public IEnumerable<InjectionTerm> Injections(int sign) =>
        Phases.Select(
            (phase, index) =>
                new InjectionTerm(Border.Node, sign * Kw[index], sign * Kvar[index], PhaseSets.Only(phase))
        );
}
