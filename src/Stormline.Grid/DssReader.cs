using Stormline.Grid.OpenDss;
using Stormline.Inputs;

namespace Stormline.Grid;

/// <summary>Reads a feeder from an OpenDSS script.</summary>
internal static class DssReader
{
    /// <summary>Reads the master file and all that it names, or throws with every fault that it finds.</summary>
    public static Feeder Read(InputFile master, InputFiles files)
    {
        var warnings = new Warnings();
        var (circuit, errors) = Script.Run(master, files, warnings);
        if (circuit.Name is null && !errors.Any)
        {
            errors.Add(
                master.Place(1),
                "The file defines no circuit. Name the master file, which has the line 'New Circuit.name'."
            );
        }

        // After a faulty line the objects are incomplete, and their faults would only hide the real one.
        errors.ThrowIfAny();
        return new FeederBuilder(circuit, warnings, errors).Build(circuit.Name!);
    }
}
