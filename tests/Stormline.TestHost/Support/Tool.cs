using System.Collections.Concurrent;
using System.Diagnostics;

namespace Stormline.TestHost.Support;

/// <summary>The tool in a process of its own.</summary>
internal sealed class Tool : IDisposable
{
    private readonly ConcurrentQueue<string> output = [];
    private readonly ConcurrentQueue<string> errors = [];

    public Tool(IEnumerable<string> arguments, Action<ProcessStartInfo>? adjust = null)
    {
        var program = Path.Combine(
            AppContext.BaseDirectory,
            "Stormline.TestHost" + (OperatingSystem.IsWindows() ? ".exe" : "")
        );
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        };

        // Tests must never reach the storage or collector that the developer has set up.
        foreach (var variable in new[] { "AzureWebJobsStorage", "STORMLINE_KEY", "OTEL_EXPORTER_OTLP_ENDPOINT" })
        {
            start.Environment.Remove(variable);
        }

        adjust?.Invoke(start);
        Process = Process.Start(start)!;
        Process.OutputDataReceived += (_, line) => output.Enqueue(line.Data ?? "");
        Process.ErrorDataReceived += (_, line) => errors.Enqueue(line.Data ?? "");
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public string Output => string.Join('\n', output).Trim();

    public string Errors => string.Join('\n', errors).Trim();

    public static async Task<ToolRun> RunAsync(params string[] arguments)
    {
        using var tool = new Tool(arguments);
        return await tool.EndAsync();
    }

    /// <summary>Starts <c>worker</c> or <c>serve</c>, and waits until it says that it is ready.</summary>
    public static async Task<Tool> StartAsync(params string[] arguments)
    {
        var tool = new Tool(arguments);
        await Eventually.TrueAsync(() => tool.Output.Length > 0 || tool.Process.HasExited, "the tool to start");
        return tool.Process.HasExited ? throw new InvalidOperationException(tool.Errors) : tool;
    }

    public async Task<ToolRun> EndAsync()
    {
        await Process.WaitForExitAsync().WaitAsync(Eventually.Limit);
        return new ToolRun(Process.ExitCode, Output, Errors);
    }

    /// <summary>
    /// Asks it to stop, as a service manager does. The tool treats Ctrl-C the same, but background jobs ignore that
    /// signal.
    /// </summary>
    public async Task<ToolRun> InterruptAsync()
    {
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {Process.Id}"]);
        await kill.WaitForExitAsync();
        return await EndAsync();
    }

    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Process.Dispose();
    }
}

internal sealed record ToolRun(int ExitCode, string Output, string Errors);
