using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Stormline.TestHost.Support;

namespace Stormline.Api.Tests;

/// <summary>A server with a worker, on real Azurite.</summary>
public sealed class ServerFixture : IAsyncLifetime
{
    private readonly List<WebApplication> servers = [];

    internal Rig Rig { get; private set; } = null!;

    public HttpClient Client { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Rig = await Rig.StartAsync(slots: 2);
        Client = await ListenAsync(key: null);
    }

    /// <summary>Starts one more server on the same studies.</summary>
    public async Task<HttpClient> ListenAsync(string? key)
    {
        servers.Add(
            await ApiServer.StartAsync(
                Rig.Host.Services,
                new IPEndPoint(IPAddress.Loopback, 0),
                key,
                CancellationToken.None
            )
        );
        return new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri($"{servers[^1].Urls.Single()}/api/"),
        };
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await Task.WhenAll(servers.Select(server => server.DisposeAsync().AsTask()));
        await Rig.DisposeAsync();
    }
}

internal static class Responses
{
    /// <summary>Checks the status, and reads the JSON. An error must be a problem document.</summary>
    public static async Task<JsonNode> ExpectAsync(this Task<HttpResponseMessage> call, int status)
    {
        using var response = await call;
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(status == (int)response.StatusCode, $"{(int)response.StatusCode}: {text}");
        var json = JsonNode.Parse(text.Length == 0 ? "{}" : text)!;
        if (status >= 400)
        {
            Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
            Assert.Equal(status, (int)json["status"]!);
            Assert.NotEmpty((string)json["title"]!);
        }

        return json;
    }

    public static Task<HttpResponseMessage> CallAsync(
        this HttpClient client,
        string method,
        string path,
        object? body = null,
        params (string Name, string Value)[] headers
    )
    {
        var request = new HttpRequestMessage(new HttpMethod(method), path)
        {
            Content = body switch
            {
                null => null,
                HttpContent content => content,
                byte[] bytes => new ByteArrayContent(bytes),
                _ => JsonContent.Create(body),
            },
        };
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        return client.SendAsync(request);
    }
}
