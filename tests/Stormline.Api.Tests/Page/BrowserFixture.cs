using Microsoft.Playwright;
using Stormline.TestHost.Support;

namespace Stormline.Api.Tests.Page;

/// <summary>The machine's own Chromium, and <c>stormline serve</c> on real Azurite, with and without a key.</summary>
public sealed class BrowserFixture : IAsyncLifetime
{
    public const string Key = "open-sesame";

    private const string ChromiumVariable = "STORMLINE_CHROMIUM";

    private static readonly string[] ChromiumNames = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private static readonly string[] QuietFlags =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    private readonly Dictionary<bool, Tool> servers = [];
    private Rig? rig;
    private IPlaywright? playwright;
    private IBrowser? browser;

    public async ValueTask InitializeAsync()
    {
        if (FindChromium() is { } chromium)
        {
            rig = await Rig.StartAsync(slots: 0);
            playwright = await Playwright.CreateAsync();

            // Chromium's sandbox does not start as root.
            browser = await playwright.Chromium.LaunchAsync(
                new()
                {
                    ExecutablePath = chromium,
                    Args = QuietFlags,
                    ChromiumSandbox = !Environment.IsPrivilegedProcess,
                }
            );
            Assertions.SetDefaultExpectTimeout((float)Eventually.Limit.TotalMilliseconds);
        }
    }

    /// <summary>Opens the studies page in a new profile. Skips the test where there is no Chromium.</summary>
    internal async Task<Visit> VisitAsync(bool withKey = false)
    {
        Assert.SkipWhen(browser is null, $"There is no Chromium on the PATH, and {ChromiumVariable} names none.");
        if (!servers.TryGetValue(withKey, out var server))
        {
            server = servers[withKey] = await Tool.StartAsync([
                "serve",
                "--port",
                "0",
                "--connection",
                rig!.Connection,
                .. withKey ? new[] { "--key", Key } : [],
            ]);
        }

        return await Visit.StartAsync(await browser.NewContextAsync(), server.Output.Split(' ')[^1]);
    }

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
        servers.Values.ToList().ForEach(server => server.Dispose());
        await (rig?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    private static string? FindChromium() =>
        Environment.GetEnvironmentVariable(ChromiumVariable) is { Length: > 0 } set
            ? set
            : (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .SelectMany(_ => ChromiumNames, Path.Combine)
                .FirstOrDefault(File.Exists);
}
