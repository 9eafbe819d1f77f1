using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Stormline.Api;
using Stormline.Api.Handlers;
using Stormline.Inputs;
using Stormline.Pipeline;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Submissions;
using Stormline.Studies;

namespace Stormline.Cli.Access;

/// <summary>Studies reached over HTTP, on <c>stormline serve</c> or the Functions app.</summary>
internal sealed class ServedStudies : IStudies, IDisposable
{
    private readonly HttpClient client;

    /// <param name="url">The server, with or without <c>/api</c>, and perhaps with its key as <c>?code=</c>.</param>
    public ServedStudies(string url, string? key)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var server) || server.Scheme is not ("http" or "https"))
        {
            throw new InputException("--url", "Expected a server's address, such as http://127.0.0.1:7071.");
        }

        var path = server.AbsolutePath.TrimEnd('/');
        var api = path.LastIndexOf(ApiRoutes.Prefix, StringComparison.Ordinal);
        var root = api >= 0 && path[(api + ApiRoutes.Prefix.Length)..] is "" or "/studies" ? path[..api] : path;

        // A redirect could carry the key to another host.
        client = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !server.IsLoopback })
        {
            BaseAddress = new Uri(server, $"{root}{ApiRoutes.Prefix}/"),
            Timeout = TimeSpan.FromMinutes(10),
        };
        if ((key ?? System.Web.HttpUtility.ParseQueryString(server.Query)["code"]) is { } given)
        {
            client.DefaultRequestHeaders.TryAddWithoutValidation(AccessGuard.KeyHeader, given);
        }
    }

    public Task<StudyView> SubmitAsync(StudyBundle bundle, CancellationToken cancellation)
    {
        var zip = bundle.ToZip();
        Limits.CheckUpload(zip.Length);
        var body = new ByteArrayContent(zip) { Headers = { ContentType = new MediaTypeHeaderValue(MediaTypes.Zip) } };
        return ReadAsync<StudyView>(HttpMethod.Post, "studies", body, cancellation);
    }

    public Task<StudyListView> ListAsync(StudyFilter filter, CancellationToken cancellation)
    {
        var query = QueryString.Create(
            new Dictionary<string, string?>
            {
                ["kind"] = filter.Kind,
                ["status"] = filter.Status?.Word(),
                ["limit"] = $"{Math.Min(filter.Limit, StudyQuery.LargestPage)}",
                ["after"] = filter.After,
            }
        );
        return ReadAsync<StudyListView>(HttpMethod.Get, $"studies{query}", null, cancellation);
    }

    public Task<StudyView> GetAsync(string id, CancellationToken cancellation) =>
        ReadAsync<StudyView>(HttpMethod.Get, Study(id), null, cancellation);

    public async Task FetchAsync(string id, string folder, CancellationToken cancellation)
    {
        foreach (var name in await ReadAsync<string[]>(HttpMethod.Get, $"{Study(id)}/files", null, cancellation))
        {
            using var response = await SendAsync(
                HttpMethod.Get,
                $"{Study(id)}/files/{Uri.EscapeDataString(name)}",
                null,
                cancellation
            );
            await using var file = File.Create(
                Path.Combine(Directory.CreateDirectory(folder).FullName, Path.GetFileName(name))
            );
            await response.Content.CopyToAsync(file, cancellation);
        }
    }

    public Task CancelAsync(string id, CancellationToken cancellation) =>
        ReadAsync<StudyView>(HttpMethod.Post, $"{Study(id)}/cancel", null, cancellation);

    public async Task DeleteAsync(string id, CancellationToken cancellation) =>
        (await SendAsync(HttpMethod.Delete, Study(id), null, cancellation)).Dispose();

    public void Dispose() => client.Dispose();

    private static string Study(string id) =>
        Names.IsValid(StudyKey.RootId(id))
            ? $"studies/{Uri.EscapeDataString(id)}"
            : throw new RefusedException(Refusal.NotFound, $"There is no study '{id}'.");

    private static async Task<T?> TryReadAsync<T>(HttpResponseMessage response, CancellationToken cancellation)
    {
        try
        {
            return await response.Content.ReadFromJsonAsync<T>(StudyJson.Options, cancellation);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private async Task<T> ReadAsync<T>(
        HttpMethod method,
        string path,
        HttpContent? body,
        CancellationToken cancellation
    )
    {
        using var response = await SendAsync(method, path, body, cancellation);
        return await TryReadAsync<T>(response, cancellation)
            ?? throw new InputException("--url", "This is not a Stormline server.");
    }

    private async Task<HttpResponseMessage> SendAsync(
        HttpMethod method,
        string path,
        HttpContent? body,
        CancellationToken cancellation
    )
    {
        using var request = new HttpRequestMessage(method, path) { Content = body };
        try
        {
            var response = await client.SendAsync(request, cancellation);
            return response.IsSuccessStatusCode ? response : throw await ExplainAsync(response, cancellation);
        }
        catch (Exception exception)
            when (exception is HttpRequestException or TaskCanceledException { InnerException: TimeoutException })
        {
            throw new SetupException(
                $"The server at {client.BaseAddress!.Authority} does not answer. {exception.Message}"
            );
        }
    }

    private static async Task<Exception> ExplainAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        using (response)
        {
            var detail = (await TryReadAsync<Problem>(response, cancellation))?.Detail
                ?? $"The server answered {(int)response.StatusCode}.";
            return response.StatusCode switch
            {
                HttpStatusCode.Unauthorized => new InputException(
                    "--key",
                    "The server needs its key, and was given none or another."
                ),
                < HttpStatusCode.InternalServerError => new RefusedException(Refusal.Conflict, detail),
                _ => new SetupException(detail),
            };
        }
    }
}
