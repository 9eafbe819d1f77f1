using Stormline.Grid;
using Stormline.Inputs;

namespace Stormline.Studies.Networks;

/// <summary>Reads the files that a request's <c>feeder</c> and <c>coordinates</c> fields name.</summary>
internal static class FeederFile
{
    /// <param name="heldOpen">Lines that the request opens.</param>
    /// <returns>Null after adding the feeder's errors. A fault in the coordinates adds errors, and keeps it.</returns>
    public static Feeder? Read(
        string path,
        string? coordinates,
        InputFiles files,
        InputErrors errors,
        IEnumerable<string>? heldOpen = null
    )
    {
        var feeder = errors.Try(() => AsStudied(DssReader.Read(files.Open(path, "$.feeder"), files), heldOpen ?? []));
        return feeder is null || coordinates is null
            ? feeder
            : errors.Try(() => feeder.WithCoordinates(files.Open(coordinates, "$.coordinates"))) ?? feeder;
    }

    /// <summary>The feeder as a utility runs it: radial, and with a breaker at each head.</summary>
    public static Feeder AsStudied(Feeder feeder, IEnumerable<string> heldOpen) =>
        FeederBreakers.Assume(Loops.Open(feeder, heldOpen));
}
