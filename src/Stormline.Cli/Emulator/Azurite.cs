using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;

namespace Stormline.Cli.Emulator;

/// <summary>
/// A share in the storage emulator of one data folder. The first command to need it starts it, and it stops when the
/// last lets go, in whichever order they end.
/// </summary>
internal sealed class Azurite : IAsyncDisposable
{
    private const string StateName = "azurite.json";

    private readonly TcpClient control;

    private Azurite(TcpClient control, State state)
    {
        this.control = control;
        Connection = state.Connection;
        ProcessId = state.Pid;
        Gone = ReadAsync(control, CancellationToken.None);
    }

    public static string DefaultDataFolder => Path.Combine(AzuritePackage.UserFolder, "data");

    public string Connection { get; }

    public int ProcessId { get; }

    /// <summary>Completes when this share ends: after it is let go, or before that if the emulator dies.</summary>
    public Task Gone { get; }

    /// <summary>
    /// Whether this share started it after a kill or a power cut, which lose the last seconds of what was stored.
    /// </summary>
    public bool WasCutOff { get; private set; }

    public static async Task<Azurite> JoinAsync(string dataFolder, CancellationToken cancellation)
    {
        var folder = Directory.CreateDirectory(dataFolder).FullName;
        await using var turn = await FileLock.TakeAsync(Path.Combine(folder, "azurite.lock"), cancellation);
        if (await TryJoinAsync(folder, cancellation) is { } running)
        {
            return running;
        }

        var package = await AzuritePackage.InstallAsync(cancellation);
        var wasCutOff = File.Exists(Path.Combine(folder, StateName));

        // Not cancelled, so that no emulator is left starting up behind the lock.
        await Node.RunAsync(
            "node",
            [Path.Combine(package, AzuritePackage.HostScript), "launch", package, folder],
            folder,
            CancellationToken.None
        );
        var started = await TryJoinAsync(folder, CancellationToken.None)
            ?? throw new SetupException(
                $"The storage emulator did not start. See {Path.Combine(folder, "azurite.log")}."
            );
        started.WasCutOff = wasCutOff;
        return started;
    }

    /// <summary>Lets go. The last to do so waits until the emulator has saved and stopped.</summary>
    public async ValueTask DisposeAsync()
    {
        using (control)
        {
            try
            {
                control.Client.Shutdown(SocketShutdown.Send);
                await Gone;
            }
            catch (SocketException)
            {
                // It is gone already.
            }
        }
    }

    private static async Task<Azurite?> TryJoinAsync(string folder, CancellationToken cancellation)
    {
        if (ReadState(folder) is not { } state || !IsAlive(state.Pid))
        {
            return null;
        }

        var control = new TcpClient();
        try
        {
            await control.ConnectAsync(IPAddress.Loopback, state.ControlPort, cancellation);

            // One that is stopping sends no greeting, and closes the connection when it is gone.
            if (await ReadAsync(control, cancellation))
            {
                return new Azurite(control, state);
            }
        }
        catch (SocketException)
        {
            // It stopped since it wrote its state.
        }

        control.Dispose();
        return null;
    }

    /// <returns>Whether a byte came before the connection closed.</returns>
    private static async Task<bool> ReadAsync(TcpClient control, CancellationToken cancellation)
    {
        try
        {
            return await control.Client.ReceiveAsync(new byte[1], cancellation) > 0;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private static State? ReadState(string folder)
    {
        try
        {
            return JsonSerializer.Deserialize<State>(
                File.ReadAllText(Path.Combine(folder, StateName)),
                JsonSerializerOptions.Web
            );
        }
        catch (Exception exception) when (exception is FileNotFoundException or JsonException)
        {
            return null;
        }
    }

    // After a power cut the state is still there, and its port may be another program's.
    private static bool IsAlive(int pid)
    {
        try
        {
            using var process = Process.GetProcessById(pid);
            return !process.HasExited;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private sealed record State(int Pid, int ControlPort, string Connection);
}
