using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Stormline.Api;

/// <summary>Who may call <c>stormline serve</c>. In Azure, the Functions host checks its own keys.</summary>
/// <param name="key">Null only for a server on loopback.</param>
internal sealed class AccessGuard(string? key)
{
    /// <summary>The same header and query parameter as in Azure, so that one client serves for both.</summary>
    public const string KeyHeader = "x-functions-key";

    private const string KeyParameter = "code";

    /// <returns>Null when the request may pass.</returns>
    public Problem? Refusal(HttpRequest request) =>
        key is null
            ? IsFromThisMachine(request)
                ? null
                : new Problem(403, "This server has no key, so it refuses requests from other sites' pages.")
            : HasKey(request, key)
                ? null
                : new Problem(401, $"Give the server's key in the {KeyHeader} header, or as ?{KeyParameter}=.");

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    // A page elsewhere gives itself away by its origin, or by the host if it has pointed its own name at loopback.
    private static bool IsFromThisMachine(HttpRequest request) =>
        IsLoopback(request.Host.Host)
        && request.Headers.Origin.All(origin =>
            $"{request.Scheme}://{request.Host}".Equals(origin, StringComparison.OrdinalIgnoreCase)
        )
        && request.Headers["Sec-Fetch-Site"].All(site => site is "same-origin" or "none");

    private static bool HasKey(HttpRequest request, string key) =>
        request
            .Headers[KeyHeader]
            .Concat(request.Query[KeyParameter])
            .Any(given => CryptographicOperations.FixedTimeEquals(Hash(given ?? ""), Hash(key)));

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
