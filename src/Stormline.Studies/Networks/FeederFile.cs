using Stormline.Grid;
using Stormline.Inputs;

namespace Stormline.Studies.Networks;

/// <summary>Reads the files that a request's <c>feeder</c> and <c>coordinates</c> fields name.</summary>
internal static class FeederFile
{
    /// <returns>Null after adding the feeder's errors. A fault in the coordinates adds errors, and keeps it.</returns>
    public static Feeder? Read(string path, string? coordinates, InputFiles files, InputErrors errors)
    {
        var feeder = errors.Try(() => DssReader.Read(files.Open(path, "$.feeder"), files));
        return feeder is null || coordinates is null
            ? feeder
            : errors.Try(() => feeder.WithCoordinates(files.Open(coordinates, "$.coordinates"))) ?? feeder;
    }
}
