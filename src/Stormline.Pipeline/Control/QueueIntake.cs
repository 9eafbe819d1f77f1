using System.Buffers.Text;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging;
using Stormline.Inputs;
using Stormline.Pipeline.Kinds;
using Stormline.Pipeline.Storage;
using Stormline.Studies.Requests;

namespace Stormline.Pipeline.Control;

/// <summary>
/// Takes messages from the <c>study-requests</c> queue. One that is refused is listed as a failed study.
/// </summary>
internal sealed class QueueIntake(
    StudyIntake intake,
    Dispatcher dispatcher,
    StudyIndex index,
    StudyKinds kinds,
    TimeProvider clock,
    ILogger<QueueIntake> logger
)
{
    /// <summary>How often a message is tried before it is given up, as in <c>host.json</c>.</summary>
    public const int MostDeliveries = 5;

    private const string NoticeField = "submitted";

    /// <summary>
    /// A message that tells a listener of a study that is already stored, since its files may not fit in a message.
    /// </summary>
    public static string Notice(string id) => new JsonObject { [NoticeField] = id }.ToJsonString();

    public async Task TakeAsync(string messageId, string text, CancellationToken cancellation)
    {
        var content = Decode(text);
        try
        {
            if (Peek(content) is not { Count: 1 } notice || !notice.ContainsKey(NoticeField))
            {
                // A message keeps its id when it is delivered again, so a request with no id still makes one study.
                await intake.SubmitAsync(
                    await intake.CheckAsync(content, cancellation),
                    StudyId(messageId),
                    cancellation
                );
            }
        }
        catch (Exception exception) when (exception is InputException or RefusedException)
        {
            await RefuseAsync(messageId, content, exception.Message, cancellation);
        }

        await dispatcher.StartWaitingAsync(cancellation);
    }

    /// <summary>Lists a message that has had all its deliveries.</summary>
    public Task GiveUpAsync(string messageId, string text, CancellationToken cancellation) =>
        RefuseAsync(
            messageId,
            Decode(text),
            $"It could not be taken in after {MostDeliveries} tries; the workers' logs say why.",
            cancellation
        );

    private static string StudyId(string messageId) => $"queue-{messageId}";

    private static byte[] Decode(string text) =>
        Base64.IsValid(text) ? Convert.FromBase64String(text) : Encoding.UTF8.GetBytes(text);

    private static JsonObject? Peek(byte[] content) =>
        new InputErrors().Try(() => RequestReader.Parse(new InputFile("request", content)));

    // The failure takes the request's own id where that is free, since that is where the sender will look.
    private async Task RefuseAsync(string messageId, byte[] content, string reason, CancellationToken cancellation)
    {
        var request = Peek(content);
        var now = clock.GetUtcNow();
        var failure = new StudyRecord
        {
            Id = request?["id"]?.ToString() is { } id && Names.IsValid(id) ? id : StudyId(messageId),
            Key = StudyKey.New(now),
            Kind = kinds.Catalog.Kinds.FirstOrDefault(kind =>
                kind.Equals(request?["kind"]?.ToString(), StringComparison.OrdinalIgnoreCase)
            ) ?? StudyKinds.Unknown,
            Name = $"Queue message {messageId}",
            Created = now,
            Updated = now,
        }.Ended(StudyStatus.Failed, $"The queue message was refused. {reason}");
        if (
            !await index.TryAddAsync(failure, cancellation)
            && (await index.FindByIdAsync(failure.Id, cancellation))?.Name != failure.Name
        )
        {
            failure = failure with { Id = StudyId(messageId) };
            await index.TryAddAsync(failure, cancellation);
        }

        logger.MessageRefused(failure.Id, reason);
    }
}
