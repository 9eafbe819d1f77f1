using Stormline.Inputs;
using Stormline.Testing;

namespace Stormline.Grid.Tests;

/// <summary>Reads feeders for the tests.</summary>
internal static class Feeders
{
    /// <summary>A stiff 12.47 kV source on the bus <c>s</c>, as line 1 of a script.</summary>
    public const string Circuit = "New Circuit.test basekv=12.47 bus1=s r1=0 x1=1e-6 r0=0 x0=1e-6\n";

    /// <summary>Reads a script that follows <see cref="Circuit"/>.</summary>
    public static Feeder Read(string script, params (string Path, string Text)[] others) =>
        ReadWhole(Circuit + script, others);

    public static Feeder ReadWhole(string script, params (string Path, string Text)[] others)
    {
        var master = InputFile.FromText("master.dss", script);
        return DssReader.Read(
            master,
            new UploadedFiles([master, .. others.Select(file => InputFile.FromText(file.Path, file.Text))])
        );
    }

    /// <summary>Reads a public feeder, and then the further commands.</summary>
    public static Feeder Public(string master, string further = "") =>
        DssReader.Read(InputFile.FromText("run.dss", $"Redirect {master}\n{further}"), PublicFiles());

    public static InputFiles PublicFiles() => new DiskFiles(TestPaths.Shared("data/feeders"));
}
