using Stormline.Inputs;

namespace Stormline.Grid.OpenDss;

/// <summary>Finds where fuses, reclosers, relays and switch controls sit, and opens what they hold open.</summary>
internal static class DeviceReader
{
    private static readonly (DssClass Class, DeviceKind Kind)[] Kinds =
    [
        (DssClass.Fuse, DeviceKind.Fuse),
        (DssClass.Recloser, DeviceKind.Recloser),
        (DssClass.Relay, DeviceKind.Relay),
        (DssClass.SwtControl, DeviceKind.SwitchControl),
    ];

    public static ILookup<DssObject, SwitchingDevice> Read(Circuit circuit, InputErrors errors)
    {
        var found = new List<(DssObject Switched, SwitchingDevice Device)>();
        foreach (var (dssClass, kind) in Kinds)
        {
            foreach (var device in circuit.All(dssClass))
            {
                errors.Try(() => found.AddRange(device.IsEnabled ? [Place(device, kind, circuit)] : []));
            }
        }

        return found.ToLookup(each => each.Switched, each => each.Device);
    }

    private static (DssObject Switched, SwitchingDevice Device) Place(
        DssObject device,
        DeviceKind kind,
        Circuit circuit
    )
    {
        var target = device.Required("switchedobj", "monitoredobj");
        var switched = circuit.Find(DssClass.Line, target.Text) ?? circuit.Get(target.Text, target.Statement);
        var isLine = switched.Class == DssClass.Line;
        var terminal = device["switchedterm", "monitoredterm"]?.Integer(1, isLine ? 2 : Property.MostConductors) ?? 1;
        if (!isLine)
        {
            device.Warn($"{device} switches {switched}, which is not a line, so studies do not count it as a switch.");
        }

        // A fuse has a state for each phase.
        if ((device["state", "action"] ?? device["normal"]) is { IsNone: false } state)
        {
            var opens = Array.ConvertAll(state.Items(), item => item.Choice("open", "close", "trip") != "close");
            switched.Switchings.AddRange(
                opens.Distinct().Count() == 1
                    ? [new Switching(opens[0], terminal, 0, state.Statement)]
                    : opens.Select((each, phase) => new Switching(each, terminal, phase + 1, state.Statement))
            );
        }

        var end = terminal == 1 ? LineEnds.From : LineEnds.To;
        return (switched, new SwitchingDevice(kind, end) { Name = device.Name, Place = device.Place });
    }
}
