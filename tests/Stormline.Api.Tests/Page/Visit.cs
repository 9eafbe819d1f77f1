using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Playwright;
using Stormline.TestHost.Support;

namespace Stormline.Api.Tests.Page;

/// <summary>One user on the studies page, and all that the tabs complain of or ask for.</summary>
internal sealed class Visit : IAsyncDisposable
{
    private readonly IBrowserContext context;
    private readonly string origin;
    private readonly ConcurrentQueue<string> errors = [];
    private readonly ConcurrentQueue<string> addresses = [];

    private Visit(IBrowserContext context, IPage page, string origin)
    {
        (this.context, Page, this.origin) = (context, page, origin);
        context.SetDefaultTimeout((float)Eventually.Limit.TotalMilliseconds);
        context.Request += (_, request) => addresses.Enqueue(request.Url);
        context.WebError += (_, error) => errors.Enqueue(error.Error);
        context.Console += (_, message) =>
        {
            if (message.Type == "error")
            {
                errors.Enqueue(message.Text);
            }
        };
    }

    public IPage Page { get; }

    public static async Task<Visit> StartAsync(IBrowserContext context, string origin)
    {
        var visit = new Visit(context, await context.NewPageAsync(), origin);
        await visit.Page.GotoAsync(origin);
        return visit;
    }

    public Task ClickAsync(string button) =>
        Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public Task SeeAsync(string selector, string text) =>
        Assertions.Expect(Page.Locator(selector).Filter(new() { HasText = text })).ToBeVisibleAsync();

    public Task SeeStatusAsync(string status) => SeeAsync("#figures > :first-child dt + dd", status);

    public Task OpenFormAsync() => Page.GetByText("Submit your own study").ClickAsync();

    /// <summary>Pastes a request, given as an object to serialize, and submits it.</summary>
    public async Task SubmitAsync(object request)
    {
        await OpenFormAsync();
        await Page.GetByLabel("Request, as JSON").FillAsync(JsonSerializer.Serialize(request));
        await ClickAsync("Submit");
    }

    public async Task SubmitZipAsync(params (string Path, string Text)[] files)
    {
        var zip = new FilePayload
        {
            Name = "study.zip",
            MimeType = MediaTypes.Zip,
            Buffer = Zips.Of(files),
        };
        await OpenFormAsync();
        await Page.GetByLabel("A zip, or a request").SetInputFilesAsync(zip);
        await ClickAsync("Submit");
    }

    public Task<IPage> OpenReportAsync() =>
        context.RunAndWaitForPageAsync(() => Page.GetByText("Open the report").ClickAsync());

    public async Task<string> DownloadAsync(string name)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => Page.GetByText(name).ClickAsync());
        Assert.Equal(name, download.SuggestedFilename);
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    /// <summary>Nothing was asked of another site, no address holds the key, and the console has no error.</summary>
    /// <param name="refusal">A status that the test has provoked, which Chromium logs.</param>
    public void AssertClean(int? refusal = null)
    {
        Assert.NotEmpty(addresses);
        Assert.All(addresses, address => Assert.StartsWith($"{origin}/", address.Replace("blob:", "")));
        Assert.All(addresses, address => Assert.DoesNotContain(BrowserFixture.Key, address));
        Assert.DoesNotContain(errors, error => refusal is null || !error.Contains($"a status of {refusal}"));
    }

    public ValueTask DisposeAsync() => context.DisposeAsync();
}
