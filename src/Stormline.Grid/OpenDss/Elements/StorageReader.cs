namespace Stormline.Grid.OpenDss;

/// <summary>Reads batteries, with their ratings, their charge and their output in the normal state.</summary>
internal sealed class StorageReader
{
    private const double DefaultKw = 25;

    private readonly Circuit circuit;
    private readonly Inverter inverter;
    private State state = State.Idling;
    private bool hasKva;
    private double ratedKw = DefaultKw;
    private double limitPercent = 100;
    private double ratedKwh = 50;
    private double storedKwh = 50;
    private double reservePercent = 20;
    private double chargePercent = 100;
    private double dischargePercent = 100;

    private StorageReader(Circuit circuit) =>
        (this.circuit, inverter) = (circuit, new Inverter(circuit, DefaultKw, cutPercent: 0));

    private enum State
    {
        Idling,
        Charging,
        Discharging,
    }

    private double ReserveKwh => ratedKwh * reservePercent / 100;

    private double AskedKw =>
        state switch
        {
            State.Charging => -ratedKw * chargePercent / 100,
            State.Discharging => ratedKw * dischargePercent / 100,
            _ => 0,
        };

    public static Battery Read(DssObject storage, Circuit circuit) => new StorageReader(circuit).Read(storage);

    private static double Efficiency(Property? given) =>
        given?.Number() switch
        {
            null => 0.9,
            > 1 and <= 100 and var percent => percent / 100,
            _ => throw given.Fault("must be a percentage above 1 and at most 100"),
        };

    private Battery Read(DssObject storage)
    {
        storage.Replay(Apply, IdleIfUnable);
        Dispatch(storage);
        var idlingKw = ratedKw * (storage["%idlingkw"]?.NotNegative() ?? 1) / 100;
        var limitKw = ratedKw * limitPercent / 100;
        var (kw, kvar) =
            state == State.Idling
                ? inverter.Idling(-AtTerminals(idlingKw))
                : inverter.Output(Math.Clamp(AskedKw, -limitKw, limitKw), ratedKw);
        WarnOfLostValues(storage, kw);
        return new Battery(ratedKwh, Math.Min(storedKwh, ratedKwh))
        {
            Name = storage.Name,
            Place = storage.Place,
            Connection = Wiring.ReadRatedInOrder(storage, circuit),
            RatedKw = storage["kwrated"] is null ? inverter.Kva * limitPercent / 100 : Math.Min(limitKw, inverter.Kva),
            RatedKva = inverter.Kva,
            Kw = kw,
            Kvar = kvar,
            Response = Inverter.Response(storage, circuit),
            FormsGrid = Inverter.FormsGrid(storage),
            ReserveKwh = ReserveKwh,
            ChargeEfficiency = Efficiency(storage["%effcharge"]),
            DischargeEfficiency = Efficiency(storage["%effdischarge"]),
        };
    }

    private void Apply(Property property)
    {
        inverter.Apply(property);
        switch (property.Name)
        {
            case "kva":
                hasKva = true;
                break;
            case "kwrated":
                ratedKw = property.NotNegative();
                inverter.Kva = hasKva ? inverter.Kva : ratedKw;
                break;
            case "%kwrated":
                limitPercent = property.NotNegative();
                break;
            case "kwhrated":
                storedKwh = ratedKwh = property.NotNegative();
                break;
            case "kwhstored" or "%stored":
                storedKwh = StoredKwh(property);
                break;
            case "%reserve":
                reservePercent = property.NotNegative();
                break;
            case "%charge":
                chargePercent = property.NotNegative();
                break;
            case "%discharge":
                dischargePercent = property.NotNegative();
                break;
            case "kw":
                Ask(property.Number());
                break;
            case "state":
                state = property.Choice("idl", "charg", "discharg") switch
                {
                    "charg" => State.Charging,
                    "discharg" => State.Discharging,
                    _ => State.Idling,
                };
                break;
            case "like":
                (hasKva, limitPercent) = (false, 100);
                break;
        }
    }

    private double StoredKwh(Property charge) => charge.NotNegative() * (charge.Name == "%stored" ? ratedKwh / 100 : 1);

    // The output is kept as a share of the rating, so a later rating scales it.
    private void Ask(double kw)
    {
        var percent = ratedKw > 0 ? 100 * Math.Abs(kw) / ratedKw : 0;
        (state, chargePercent, dischargePercent) = kw switch
        {
            > 0 => (State.Discharging, chargePercent, percent),
            < 0 => (State.Charging, percent, dischargePercent),
            _ => (State.Idling, chargePercent, dischargePercent),
        };
    }

    // It then stays idle, whatever charge a later line gives it.
    private void IdleIfUnable()
    {
        var isAble = state == State.Charging ? storedKwh < ratedKwh : storedKwh > ReserveKwh;
        state = isAble ? state : State.Idling;
        inverter.Switch(AskedKw, AtTerminals);
        state = inverter.IsOn ? state : State.Idling;
    }

    private double AtTerminals(double dcKw) =>
        inverter.Efficiency(dcKw) is > 0 and var efficiency
            ? dcKw * (state == State.Discharging ? efficiency : 1 / efficiency)
            : dcKw;

    // A trigger of 0 is off.
    private void Dispatch(DssObject storage)
    {
        var mode = storage["dispmode"]?.Choice("default", "loadlevel", "loadshape", "price", "external", "follow");
        var (above, below) = (storage["dischargetrigger"]?.Number() ?? 0, storage["chargetrigger"]?.Number() ?? 0);
        if (circuit.Level.Signal(mode) is { } signal)
        {
            state = state switch
            {
                State.Charging when below == 0 || signal <= below => state,
                State.Discharging when above == 0 || signal >= above => state,
                _ when above != 0 && signal > above && storedKwh > ReserveKwh => State.Discharging,
                _ when below != 0 && signal < below => State.Charging,
                _ => State.Idling,
            };
            IdleIfUnable();
        }
        else if (mode == "follow")
        {
            // With no shape to follow in a snapshot, it runs at its rating.
            (chargePercent, dischargePercent) = (100, 100);
        }
    }

    private void WarnOfLostValues(DssObject storage, double kw)
    {
        if (storage["kwrated"] is null && inverter.Kva > DefaultKw)
        {
            storage.Warn(
                $"{storage} has no kWrated. The power flow takes OpenDSS's 25 kW, and studies take its kVA as kW."
            );
        }
        else if (storage["kw", "kwrated"] is { Name: "kwrated" } && storage["kw"] is { } output && output.Number() != 0)
        {
            output.Statement.Warn($"As in OpenDSS, the kWrated that follows scales the kW of {storage}.");
        }

        if (storage["kwhstored", "%stored"] is { } charge && StoredKwh(charge) < storedKwh && storedKwh == ratedKwh)
        {
            charge.Statement.Warn($"As in OpenDSS, the kWhrated that follows {charge.Name} leaves {storage} full.");
        }

        if (inverter.IsHeldByDefault(kw))
        {
            storage.Warn($"{storage} has neither kVA nor kvarMax, so OpenDSS's default holds it to 25 kvar.");
        }
    }
}
