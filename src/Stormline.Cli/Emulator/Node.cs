using System.ComponentModel;
using System.Diagnostics;

namespace Stormline.Cli.Emulator;

/// <summary>Runs Node.js and npm, or says how to get them.</summary>
internal static class Node
{
    private const int OldestVersion = 20;

    private static string Advice =>
        $"Local storage needs Node.js {OldestVersion} or later, with npm. "
        + "Install it from https://nodejs.org, or give a storage account with --connection.";

    public static async Task CheckAsync(string folder, CancellationToken cancellation)
    {
        var (_, output) = await RunAsync("node", ["--version"], folder, cancellation);
        if (Version.TryParse(output.Trim().TrimStart('v'), out var version) && version.Major < OldestVersion)
        {
            throw new SetupException($"This is Node.js {version}. {Advice}");
        }
    }

    public static async Task<(int ExitCode, string Output)> RunAsync(
        string program,
        IEnumerable<string> arguments,
        string folder,
        CancellationToken cancellation
    )
    {
        // On Windows npm is a batch file.
        var start =
            OperatingSystem.IsWindows() && program == "npm"
                ? new ProcessStartInfo("cmd", ["/c", program, .. arguments])
                : new ProcessStartInfo(program, arguments);
        start.WorkingDirectory = folder;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            using var process = Process.Start(start)!;
            await using var kill = cancellation.Register(process.Kill);
            var output = await Task.WhenAll(
                process.StandardOutput.ReadToEndAsync(cancellation),
                process.StandardError.ReadToEndAsync(cancellation)
            );
            await process.WaitForExitAsync(cancellation);
            return (process.ExitCode, string.Concat(output));
        }
        catch (Win32Exception)
        {
            throw new SetupException($"'{program}' was not found. {Advice}");
        }
    }
}
