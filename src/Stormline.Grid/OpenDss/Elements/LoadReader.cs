using System.Numerics;

namespace Stormline.Grid.OpenDss;

/// <summary>Reads loads: their size at the circuit's load level, and how they follow their voltage.</summary>
internal sealed class LoadReader(Circuit circuit, ShapeReader shapes)
{
    private readonly Growth growth = new(circuit);

    public Load Read(DssObject load)
    {
        var size = LoadSize.Of(load, shapes);
        WarnOfLostSize(load, size);
        var status = load["status"]?.Choice("variable", "fixed", "exempt") ?? "variable";
        var multiplier = growth.Of(load) * (status == "variable" ? circuit.Level.LoadMultiplier : 1);
        var model = (LoadModel)(load["model"]?.Integer(1, 8) ?? 1);
        var connection = Wiring.Read(load, circuit);
        return new Load(connection, size.Kw * multiplier, size.Kvar * (model.FixesKvar ? 1 : multiplier))
        {
            Name = load.Name,
            Place = load.Place,
            Model = circuit.Level.AllAreImpedances ? LoadModel.ConstantImpedance : model,
            MinPu = load["vminpu"]?.NotNegative() ?? 0.95,
            MaxPu = load["vmaxpu"]?.Positive() ?? 1.05,
            LowPu = load["vlowpu"]?.NotNegative() ?? 0.5,
            Exponents = (load["cvrwatts"]?.Number() ?? 1, load["cvrvars"]?.Number() ?? 2),
            Zip = model == LoadModel.Zip ? Zip(load.Required("zipv")) : [],
            GroundingOhms =
                load["rneut"]?.Number() is >= 0 and var ohms ? new Complex(ohms, load["xneut"]?.Number() ?? 0) : null,
            Shape = status == "fixed" ? null : shapes.Of(load, size.Kw),
            IsAllocated = size.IsAllocated,
            Customers = load["numcust"]?.Number() is >= 0 and var customers ? customers : null,
        };
    }

    private static double[] Zip(Property zip) =>
        zip.Numbers() switch
        {
            { Length: 7 } all => all,
            { Length: 6 } shares => [.. shares, 0],
            _ => throw zip.Fault("needs 7 numbers"),
        };

    private static void WarnOfLostSize(DssObject load, LoadSize size)
    {
        if (size.SizedBy is null && load["xfkva", "kva"] is { } given)
        {
            given.Statement.Warn($"{given.Name}={given.Text} does not size {load}, so it has OpenDSS's 10 kW.");
        }
        else if (size.SizedBy is null)
        {
            load.Warn($"{load} gives no size, so it has the 10 kW that OpenDSS gives it.");
        }
        else if (size.LacksKwh)
        {
            size.SizedBy.Statement.Warn($"As in OpenDSS, {size.SizedBy.Name} sizes {load} by its kWh, which is 0.");
        }
        else
        {
            PowerFactor.WarnIfLost(load, size.Kw, size.Kvar, size.SizedBy.Name is "yearly" or "daily" or "duty");
        }
    }
}
