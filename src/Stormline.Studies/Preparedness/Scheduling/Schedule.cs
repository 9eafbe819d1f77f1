namespace Stormline.Studies.Preparedness.Scheduling;

/// <summary>A storm's loss in dollars, by its causes (4.28).</summary>
internal sealed record Loss(double Shed, double Fuel, double LinesOut, double Switching)
{
    public double Total => Shed + Fuel + LinesOut + Switching;
}

/// <summary>What a unit gives in one step. A battery that charges gives less than 0.</summary>
/// <param name="Forms">Whether it holds up an island.</param>
internal readonly record struct UnitOutput(bool Running, bool Forms, double Kw, double Kvar);

/// <summary>How the feeder runs in one step.</summary>
/// <param name="Closed">By link.</param>
/// <param name="Fed">By zone, whether the substation feeds it.</param>
/// <param name="Live">By zone.</param>
/// <param name="Served">By load, its share.</param>
internal sealed record StepState(bool[] Closed, bool[] Fed, bool[] Live, double[] Served, UnitOutput[] Units)
{
    /// <summary>
    /// How much of the substation's capacitors is on. Null where no such share keeps voltage limits and ratings.
    /// </summary>
    public double? CapacitorShare { get; init; }

    /// <summary>By branch, whether it joins two live buses.</summary>
    public bool[] Conducts(ZoneGraph zones) =>
        [
            .. zones.Network.Branches.Select(
                (branch, index) =>
                    Live[zones.OfBranch[index]]
                    && (
                        !branch.SwitchAtFrom
                        || (zones.LinkAt.TryGetValue(new(index, AtTo: false), out var from) && Closed[from])
                    )
                    && (
                        !branch.SwitchAtTo
                        || (zones.LinkAt.TryGetValue(new(index, AtTo: true), out var to) && Closed[to])
                    )
            ),
        ];
}

/// <summary>What the crews and the operators do in one storm.</summary>
/// <param name="Starts">By fault, the step in which its repair starts, or null.</param>
internal sealed record Schedule(Outage Outage, int?[] Starts, StepState[] Steps)
{
    /// <summary>Whether voltage limits or ratings shaped it.</summary>
    public bool LimitsBind { get; init; }

    public Loss Loss
    {
        get
        {
            var rules = Outage.Rules;
            var stepsOut = Outage
                .Faults.Zip(Starts, (fault, start) => (start + fault.WorkSteps ?? rules.Steps) - fault.FailedStep)
                .Sum();
            return new Loss(
                Steps
                    .Select(
                        (state, step) =>
                            state.Served.Select((share, load) => (1 - share) * Outage.ShedCost(load, step)).Sum()
                    )
                    .Sum(),
                rules.Costs.FuelBurntPerLitre * rules.Units.Select((_, unit) => BurntLitres(unit)).Sum(),
                rules.Costs.LineOutPerHour * rules.StepHours * stepsOut,
                rules.Costs.SwitchOperation * Operations().Count()
            );
        }
    }

    public double BurntLitres(int unit)
    {
        var rules = Outage.Rules;
        return rules.Units[unit] is GeneratorUnit generator
            ? rules.StepHours
                * Steps
                    .Select(state => state.Units[unit])
                    .Where(output => output.Running)
                    .Sum(output => rules.IdleLitresPerHour(generator) + (rules.Request.Fuel.LitresPerKwh * output.Kw))
            : 0;
    }

    /// <summary>Each change of a switch, which starts in its normal state.</summary>
    public IEnumerable<(int Step, int Link)> Operations() =>
        from step in Enumerable.Range(0, Steps.Length)
        from link in Outage.Rules.Zones.Links.Index()
        where
            Steps[step].Closed[link.Index]
            != (step == 0 ? link.Item.NormallyClosed : Steps[step - 1].Closed[link.Index])
        select (step, link.Index);
}
