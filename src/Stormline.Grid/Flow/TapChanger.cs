using System.Numerics;

namespace Stormline.Grid;

/// <summary>Something that a control wants to do once its delay has run out.</summary>
internal sealed record ControlAction(double DelaySeconds, Action Apply);

/// <summary>What a regulator does about the present voltages.</summary>
internal sealed class TapChanger
{
    // Like OpenDSS, it goes only part of the way in one move, and so stops just inside its band.
    private const double ShareOfMove = 0.7;

    private readonly Regulator regulator;
    private readonly Network network;
    private readonly Connection sensed;
    private readonly (Complex Volts, Complex Amps)[] flows;
    private readonly double tap;
    private readonly bool isReversed;

    private TapChanger(Regulator regulator, Transformer transformer, Network network)
    {
        (this.regulator, this.network) = (regulator, network);
        sensed = transformer.Windings[regulator.Winding].Connection;
        flows = network.Flows(transformer).Chunk(transformer.PhaseCount + 1).ElementAt(regulator.Winding);
        tap = network.Taps[transformer.Name][regulator.TapWinding];
        var backwardKw = flows.Sum(flow => (flow.Volts * Complex.Conjugate(flow.Amps)).Real) / 1000;
        isReversed = regulator.Reverse is not null && backwardKw > regulator.ReverseThresholdKw;
    }

    private bool RegulatesOtherSide => isReversed && !regulator.Cogeneration;

    public static ControlAction? Decide(Regulator regulator, Network network)
    {
        var transformer = network.Feeder.Transformers[regulator.Transformer];
        var winding = transformer.Windings[regulator.TapWinding];
        if (!network.Has(transformer) || regulator.MostSteps == 0 || winding.TapStep <= 0)
        {
            return null;
        }

        var changer = new TapChanger(regulator, transformer, network);
        var next = changer.NextTap(winding);
        return Math.Abs(next - changer.tap) < winding.TapStep / 100
            ? null
            : new ControlAction(regulator.DelaySeconds, () => network.SetTap(transformer, regulator.TapWinding, next));
    }

    private double NextTap(Winding winding)
    {
        if (isReversed && regulator.NeutralInReverse)
        {
            return 1;
        }

        var needed = Math.Round(BoostVolts() * regulator.PtRatio / sensed.BranchVolts / winding.TapStep);
        var steps = Math.Clamp(Math.Floor(ShareOfMove * Math.Abs(needed) + 1e-9), 1, regulator.MostSteps);

        // A tap on the side that is not regulated works the other way round.
        var direction = (regulator.TapWinding == regulator.Winding) == RegulatesOtherSide ? -1 : 1;
        var next = needed == 0 ? tap : tap + Math.CopySign(steps, needed) * direction * winding.TapStep;
        return Math.Clamp(next, Math.Min(winding.MinTap, tap), Math.Max(winding.MaxTap, tap));
    }

    /// <summary>The rise that it wants, on the secondary of its potential transformer.</summary>
    private double BoostVolts()
    {
        var local = Across(sensed.Terminal, regulator.PtRatio);
        var remote =
            regulator.RemoteBus is { } bus && network.Live.Has(bus) ? Across(bus, regulator.RemotePtRatio) : null;
        var phase = SensedPhase(remote ?? local);
        var setting = isReversed ? regulator.Reverse! : regulator.Forward;
        var amps = -flows[phase].Amps / regulator.CtPrimaryAmps;
        var compensated =
            (local[phase] - setting.CompensatorVolts * amps).Magnitude
            - setting.CompensatorMagnitudeVolts * amps.Magnitude;

        // The other side's voltage is inferred from the tap.
        var error = setting.Volts - (remote?[phase].Magnitude ?? compensated) / (RegulatesOtherSide ? tap : 1);
        var headroom = regulator.LimitVolts - local[phase].Magnitude ?? double.MaxValue;
        return Math.Min(Math.Abs(error) > setting.BandVolts / 2 ? error : 0, headroom);
    }

    private Complex[] Across(Terminal terminal, double ratio)
    {
        Complex At(int node) => network.Volts(new Node(terminal.Bus, node)) / ratio;

        return [.. (sensed with { Terminal = terminal }).Branches.Select(branch => At(branch.From) - At(branch.To))];
    }

    private int SensedPhase(Complex[] volts) =>
        regulator.Sensor.Sensing switch
        {
            Sensing.Highest => volts.Index().MaxBy(each => each.Item.Magnitude).Index,
            Sensing.Lowest => volts.Index().MinBy(each => each.Item.Magnitude).Index,
            _ => regulator.Sensor.Phase,
        };
}
