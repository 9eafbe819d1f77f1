using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Stormline.Api;
using Stormline.Cli.Local;
using Stormline.Inputs;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Kinds;

namespace Stormline.Cli.Commands;

internal static class ServeCommand
{
    private const int DefaultPort = 7071;
    private const string DefaultNight = "02:00";

    private static readonly Option<int?> Port = Shared.Within(
        0,
        65_535,
        new Option<int?>("--port") { HelpName = "N", Description = $"Default: {DefaultPort}. 0 takes a free port." }
    );

    private static readonly Option<string> Bind = new("--bind", "--host")
    {
        HelpName = "ADDRESS",
        Description = "The address to listen on. Default: 127.0.0.1. Any other needs a key.",
    };

    private static readonly Option<string> Nightly = new("--nightly")
    {
        HelpName = "HH:MM",
        Description = $"When nightly sweeps start, in UTC. Default: {DefaultNight}.",
    };

    public static Command Create(StudyKinds kinds) =>
        new Command("serve", "Run the HTTP API, the queue listener and a worker.") { Port, Bind, Shared.Key, Nightly }
            .WithWorkerOptions()
            .Does((parsed, cancellation) => RunAsync(parsed, kinds, cancellation));

    /// <summary>
    /// The last time that the clock showed this time. A server that was down then catches up when it starts.
    /// </summary>
    public static DateTimeOffset Latest(TimeOnly time, DateTimeOffset now)
    {
        var today = new DateTimeOffset(DateOnly.FromDateTime(now.UtcDateTime), time, TimeSpan.Zero);
        return today <= now ? today : today.AddDays(-1);
    }

    private static async Task<int> RunAsync(ParseResult parsed, StudyKinds kinds, CancellationToken cancellation)
    {
        var key = parsed.AccessKey();
        var address = new IPEndPoint(
            Address(parsed.GetValue(Bind) ?? "localhost", key),
            parsed.GetValue(Port) ?? DefaultPort
        );
        var night = TimeOfDay(parsed.GetValue(Nightly) ?? DefaultNight);

        await using var host = await LocalHost.OpenAsync(parsed.Settings(LogStyle.Text), kinds, cancellation);
        await using var server = await ListenAsync(host, address, key, cancellation);
        await host.WorkOnEverythingAsync(cancellation);
        host.Repeat(TimeSpan.FromSeconds(15), token =>
            host.Get<Dispatcher>().ReleaseNightlyAsync(Latest(night, DateTimeOffset.UtcNow), token)
        );
        Console.WriteLine($"Listening on {server.Urls.Single()}");
        await Console.Error.WriteLineAsync("Open that address in a browser for the studies page. Ctrl-C stops it.");
        return await host.WhileStorageLastsAsync(WorkerCommand.UntilInterruptedAsync(cancellation));
    }

    private static TimeOnly TimeOfDay(string text) =>
        TimeOnly.TryParseExact(text, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time
            : throw new InputException("--nightly", $"Expected a time of day, such as {DefaultNight}.");

    private static IPAddress Address(string text, string? key)
    {
        var numbers = text.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? "127.0.0.1" : text;
        if (!IPAddress.TryParse(numbers, out var address))
        {
            throw new InputException("--bind", "Expected an IP address, such as 127.0.0.1 or 0.0.0.0.");
        }

        return key is not null || IPAddress.IsLoopback(address)
            ? address
            : throw new InputException(
                "--bind",
                $"Listening beyond this machine needs a key. Set {Shared.KeyVariable}, or give --key."
            );
    }

    private static async Task<WebApplication> ListenAsync(
        LocalHost host,
        IPEndPoint address,
        string? key,
        CancellationToken cancellation
    )
    {
        try
        {
            return await ApiServer.StartAsync(host.Services, address, key, cancellation);
        }
        catch (Exception exception) when (exception is IOException or SocketException)
        {
            throw new InputException(
                "--port",
                $"Cannot listen on {address}: {exception.GetBaseException().Message}. Choose another port."
            );
        }
    }
}
