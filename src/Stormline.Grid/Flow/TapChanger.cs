using System.Numerics;

namespace Stormline.Grid;

/// <summary>Something that a control wants to do once its delay has run out.</summary>
internal sealed record ControlAction(double DelaySeconds, Action Apply);

/// <summary>What a regulator does about the present voltages.</summary>
internal static class TapChanger
{
    // Like OpenDSS, it goes only part of the way in one move, and so stops just inside its band.
    private const double ShareOfMove = 0.7;

    public static ControlAction? Decide(Regulator regulator, Network network)
    {
        var transformer = network.Feeder.Transformers[regulator.Transformer];
        var winding = transformer.Windings[regulator.TapWinding];
        if (!network.Has(transformer) || regulator.MostSteps == 0 || winding.TapStep <= 0)
        {
            return null;
        }

        var tap = network.Taps[transformer.Name][regulator.TapWinding];
        var flows = network.Flows(transformer).Chunk(transformer.PhaseCount + 1).ElementAt(regulator.Winding);
        var isReversed = regulator.Reverse is not null && flows.Sum(flow => (flow.Volts * Complex.Conjugate(flow.Amps)).Real) > regulator.ReverseThresholdKw * 1000;
        var next = isReversed && regulator.NeutralInReverse ? 1 : tap + winding.TapStep * Steps(regulator, transformer, network, flows, isReversed);
        next = Math.Clamp(next, Math.Min(winding.MinTap, tap), Math.Max(winding.MaxTap, tap));
        return Math.Abs(next - tap) < winding.TapStep / 100
            ? null
            : new ControlAction(regulator.DelaySeconds, () => network.SetTap(transformer, regulator.TapWinding, next));
    }

    /// <summary>The conductor, counted from 0, that a sensor reads among these magnitudes.</summary>
    private static int Pick(Sensor sensor, IEnumerable<double> magnitudes) => sensor.Sensing switch
    {
        Sensing.Highest => magnitudes.Index().MaxBy(each => each.Item).Index,
        Sensing.Lowest => magnitudes.Index().MinBy(each => each.Item).Index,
        _ => sensor.Phase,
    };

    private static int Steps(Regulator regulator, Transformer transformer, Network network, (Complex Volts, Complex Amps)[] flows, bool isReversed)
    {
        var connection = transformer.Windings[regulator.Winding].Connection;
        Complex[] Across(Terminal terminal, double ratio) => [.. (connection with { Terminal = terminal }).Branches.Select(branch =>
            (network.Volts(new Node(terminal.Bus, branch.From)) - network.Volts(new Node(terminal.Bus, branch.To))) / ratio)];

        var local = Across(connection.Terminal, regulator.PtRatio);
        var remote = regulator.RemoteBus is { } bus && network.Live.Has(bus) ? Across(bus, regulator.RemotePtRatio) : null;
        var phase = Pick(regulator.Sensor, (remote ?? local).Select(value => value.Magnitude));
        var setting = isReversed ? regulator.Reverse! : regulator.Forward;
        var loadAmps = -flows[phase].Amps / regulator.CtPrimaryAmps;
        var volts = remote?[phase].Magnitude
            ?? (local[phase] - setting.CompensatorVolts * loadAmps).Magnitude - setting.CompensatorMagnitudeVolts * loadAmps.Magnitude;

        // In reverse it regulates its other side, whose voltage it infers from the tap.
        var regulatesOtherSide = isReversed && !regulator.Cogeneration;
        volts /= regulatesOtherSide ? network.Taps[transformer.Name][regulator.TapWinding] : 1;
        var boostVolts = local[phase].Magnitude > regulator.LimitVolts ? regulator.LimitVolts.Value - local[phase].Magnitude
            : Math.Abs(setting.Volts - volts) > setting.BandVolts / 2 ? Math.Min(setting.Volts - volts, regulator.LimitVolts - local[phase].Magnitude ?? double.MaxValue)
            : 0;
        var needed = Math.Round(boostVolts * regulator.PtRatio / connection.BranchVolts / transformer.Windings[regulator.TapWinding].TapStep);
        var steps = (int)Math.Clamp(Math.Floor(ShareOfMove * Math.Abs(needed) + 1e-9), 1, regulator.MostSteps) * (needed > 0 ? 1 : needed < 0 ? -1 : 0);
        return regulator.TapWinding != regulator.Winding != regulatesOtherSide ? -steps : steps;
    }
}
