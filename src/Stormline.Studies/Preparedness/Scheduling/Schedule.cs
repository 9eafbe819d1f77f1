using Stormline.Studies.Networks.ThreePhase;

namespace Stormline.Studies.Preparedness.Scheduling;

/// <summary>A storm's loss in dollars, by its causes (4.28).</summary>
internal sealed record Loss(double Shed, double Fuel, double LinesOut, double Switching)
{
    public double Total => Shed + Fuel + LinesOut + Switching;
}

/// <summary>What a unit gives in one step. A battery that charges gives less than 0.</summary>
/// <param name="Forms">Whether it holds up an island.</param>
internal readonly record struct UnitOutput(bool Running, bool Forms, double Kw, double Kvar)
{
    public PhaseInjection InjectionOf(Unit unit) => new(unit.Node, Kw, Kvar, unit.Phases);
}

/// <summary>How the feeder runs in one step. Steps that are alike may share their arrays.</summary>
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
        [.. zones.Conducts(Closed).Select((closed, branch) => closed && Live[zones.OfBranch[branch]])];
}

/// <summary>What the crews and the operators do in one storm.</summary>
/// <param name="Starts">By fault, the step in which its repair starts, or null.</param>
internal sealed record Schedule(Outage Outage, int?[] Starts, StepState[] Steps)
{
    /// <summary>Whether voltage limits or ratings shaped it.</summary>
    public bool LimitsBind { get; init; }

    public Loss Loss => field ??= Price();

    /// <summary>Whether lines are down, or the supply is lost, beyond the horizon.</summary>
    public bool IsCutOff => Outage.OutlastsHorizon || Starts.Contains(null);

    /// <summary>By step.</summary>
    public double[] ServedKw()
    {
        var peakKw = Outage.Loads.Kw.Sum();
        return [.. Shed(Outage.Loads.Kw).Zip(Outage.Levels, (shedKw, level) => level * (peakKw - shedKw))];
    }

    /// <summary>By step, the sum over the loads of a value times the share that is shed.</summary>
    public double[] Shed(double[] byLoad)
    {
        var known = new Dictionary<double[], double>();
        return Array.ConvertAll(Steps, state =>
        {
            if (!known.TryGetValue(state.Served, out var sum))
            {
                for (var load = 0; load < byLoad.Length; load++)
                {
                    sum += (1 - state.Served[load]) * byLoad[load];
                }

                known[state.Served] = sum;
            }

            return sum;
        });
    }

    public double BurntLitres(int unit)
    {
        var rules = Outage.Rules;
        return rules.Units[unit] is GeneratorUnit generator
            ? rules.StepHours
                * Steps.Sum(state =>
                    state.Units[unit] is { Running: true } output
                        ? rules.IdleLitresPerHour(generator) + (rules.Request.Fuel.LitresPerKwh * output.Kw)
                        : 0
                )
            : 0;
    }

    /// <summary>Each change of a switch, which starts in its normal state.</summary>
    public IEnumerable<(int Step, int Link)> Operations()
    {
        var before = Array.ConvertAll(Outage.Rules.Zones.Links, link => link.NormallyClosed);
        for (var step = 0; step < Steps.Length; before = Steps[step++].Closed)
        {
            var closed = Steps[step].Closed;
            for (var link = 0; closed != before && link < closed.Length; link++)
            {
                if (closed[link] != before[link])
                {
                    yield return (step, link);
                }
            }
        }
    }

    private Loss Price()
    {
        var rules = Outage.Rules;
        var stepsOut = Outage
            .Faults.Zip(Starts, (fault, start) => (long)(start + fault.WorkSteps ?? Outage.Steps) - fault.FailedStep)
            .Sum();
        return new Loss(
            Shed(Outage.Loads.Worth).Zip(Outage.Levels, (worth, level) => worth * level).Sum(),
            rules.Costs.FuelBurntPerLitre * rules.Units.Select((_, unit) => BurntLitres(unit)).Sum(),
            rules.LineOutPerStep * stepsOut,
            rules.Costs.SwitchOperation * Operations().Count()
        );
    }
}
