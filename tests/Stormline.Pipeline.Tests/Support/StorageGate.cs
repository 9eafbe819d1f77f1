using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace Stormline.Pipeline.Tests.Support;

/// <summary>
/// Forwards loopback ports to the test's Azurite. Shutting it breaks every connection, as an outage does.
/// </summary>
internal sealed partial class StorageGate : IDisposable
{
    private readonly List<TcpListener> listeners = [];
    private CancellationTokenSource open = new();

    public StorageGate(string connection) =>
        Connection = Port()
            .Replace(connection, port =>
            {
                var listener = new TcpListener(IPAddress.Loopback, 0);
                listener.Start();
                listeners.Add(listener);
                _ = AcceptAsync(listener, IPEndPoint.Parse(port.Value));
                return listener.LocalEndpoint.ToString()!;
            });

    public string Connection { get; }

    public async Task ShutForAsync(TimeSpan outage)
    {
        await open.CancelAsync();
        await Task.Delay(outage);
        open = new CancellationTokenSource();
    }

    public void Dispose()
    {
        open.Cancel();
        listeners.ForEach(listener => listener.Dispose());
    }

    [GeneratedRegex(@"127\.0\.0\.1:\d+")]
    private static partial Regex Port();

    private static async Task ForwardAsync(TcpClient caller, IPEndPoint target, CancellationToken shut)
    {
        using (caller)
        using (var storage = new TcpClient { NoDelay = true })
        {
            caller.NoDelay = true;
            await storage.ConnectAsync(target, shut);
            await Task.WhenAny(
                caller.GetStream().CopyToAsync(storage.GetStream(), shut),
                storage.GetStream().CopyToAsync(caller.GetStream(), shut)
            );
        }
    }

    // Ends by throwing, once the listener is disposed.
    private async Task AcceptAsync(TcpListener listener, IPEndPoint target)
    {
        while (true)
        {
            var caller = await listener.AcceptTcpClientAsync();
            _ = ForwardAsync(caller, target, open.Token);
        }
    }
}
