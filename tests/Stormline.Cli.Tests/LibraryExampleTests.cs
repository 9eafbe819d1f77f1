using System.Diagnostics;
using Stormline.TestHost.Support;
using Stormline.Testing;

namespace Stormline.Cli.Tests;

public sealed class LibraryExampleTests
{
    [Fact]
    public async Task TheManualShowsTheExampleAndWhatItPrints()
    {
        var token = TestContext.Current.CancellationToken;
        using var disk = new Scratch();
        await Tool.RunAsync("init", "design", disk.Folder);
        disk.Write("out/result.json", Read("tests/releases/1.0/results/design.json"));

        using var example = Process.Start(
            new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "Stormline.Example"), [disk.Folder])
            {
                RedirectStandardOutput = true,
            }
        )!;
        var output = (await example.StandardOutput.ReadToEndAsync(token)).ReplaceLineEndings("\n");
        await example.WaitForExitAsync(token);

        Assert.Equal(0, example.ExitCode);
        Assert.Contains($"```csharp\n{Read("tests/Stormline.Example/Program.cs")}```", Read("docs/libraries.md"));
        Assert.Contains($"```text\n{output}```", Read("docs/libraries.md"));
        Assert.Contains("<svg", await File.ReadAllTextAsync(disk["report.html"], token));
    }

    private static string Read(string path) => File.ReadAllText(Path.Combine(TestPaths.Repository, path));
}
