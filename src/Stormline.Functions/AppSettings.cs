using System.Globalization;
using Azure.Core;
using Azure.Identity;
using Stormline.Pipeline.Storage;

namespace Stormline.Functions;

/// <summary>Every setting that the app reads. A test checks that the Bicep template sets each.</summary>
/// <param name="Identity">Null with a connection string. Asking for an identity outside Azure would probe a metadata
/// address.</param>
internal sealed record AppSettings(
    StorageAccount Storage,
    TokenCredential? Identity,
    string? InsightsConnection,
    int Slots,
    int MostRunning
)
{
    public const string StorageConnection = "AzureWebJobsStorage";

    /// <summary>Read by the Functions host, for the nightly timer.</summary>
    public const string NightlySchedule = "StormlineNightlySchedule";

    public static AppSettings Read(Func<string, string?> setting)
    {
        var (storage, identity) = Text(StorageConnection) is { } connection
            ? (StorageAccount.FromConnection(connection), null)
            : WithIdentity(
                Text($"{StorageConnection}__accountName")
                    ?? throw new InvalidOperationException(
                        $"Set {StorageConnection}, or {StorageConnection}__accountName."
                    ),
                Text($"{StorageConnection}__clientId")
            );
        return new AppSettings(
            storage,
            identity,
            Text("APPLICATIONINSIGHTS_CONNECTION_STRING"),
            Count("StormlineSlots") ?? Environment.ProcessorCount,
            Count("StormlineMostRunning") ?? 100
        );

        string? Text(string name) => setting(name) is { Length: > 0 } value ? value : null;

        int? Count(string name) =>
            Text(name) is not { } text ? null
            : int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count > 0 ? count
            : throw new InvalidOperationException($"The setting {name} must be a whole number above 0.");
    }

    private static (StorageAccount, TokenCredential?) WithIdentity(string account, string? clientId)
    {
        var identity = new ManagedIdentityCredential(
            clientId is null ? ManagedIdentityId.SystemAssigned : ManagedIdentityId.FromUserAssignedClientId(clientId)
        );
        return (
            StorageAccount.FromIdentity(Endpoint("blob"), Endpoint("table"), Endpoint("queue"), identity),
            identity
        );

        Uri Endpoint(string service) => new($"https://{account}.{service}.core.windows.net");
    }
}
