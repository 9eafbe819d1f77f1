using System.Text;
using Stormline.Pipeline.Control;
using Stormline.Pipeline.Storage;
using Stormline.Pipeline.Tests.Support;
using Stormline.TestHost.Support;

namespace Stormline.Pipeline.Tests.Control;

public sealed class QueueIntakeTests(WorkerFixture fixture) : PipelineTest(fixture)
{
    [Fact]
    public async Task ARequestSentTwiceAsPlainAndBase64IsOneStudy()
    {
        using var stage = new Stage();
        var request = System.Text.Json.JsonSerializer.Serialize(
            new
            {
                kind = "trial",
                id = "twice",
                stage = stage.Folder,
            }
        );

        await SendAsync(Convert.ToBase64String(Encoding.UTF8.GetBytes(request)));
        var done = await Rig.FinishedAsync("twice");
        var second = await SendAsync(request);
        await Rig.FinishedAsync(await SendAsync("""{ "kind": "trial", "rounds": 1 }"""));

        Assert.Equal(StudyStatus.Completed, done.Status);
        Assert.Equal(done, await Rig.FindAsync("twice"));
        Assert.Null(await Rig.FindAsync(second));
        Assert.Equal(2, stage.Began(round: 0));
    }

    [Theory]
    [InlineData("""{ "kind": "trial", "rounds": 1 }""")]
    [InlineData("""{ "kind": "trial", "id": "bad-twice", "rounds": 0 }""")]
    [InlineData("not json")]
    public async Task AMessageDeliveredTwiceIsListedOnce(string text)
    {
        var (messageId, before) = (Guid.NewGuid().ToString(), await CountAsync());

        await Rig.Get<QueueIntake>().TakeAsync(messageId, text, Token);
        await Rig.Get<QueueIntake>().TakeAsync(messageId, text, Token);

        Assert.Equal(before + 1, await CountAsync());
    }

    [Theory]
    [InlineData("{ \"kind\": ", "not valid JSON")]
    [InlineData("", "not valid JSON")]
    [InlineData("AAAA", "request")]
    [InlineData("[1]", "JSON object")]
    [InlineData("""{ "kind": "trail" }""", "Did you mean 'trial'?")]
    [InlineData("""{ "kind": "trial", "id": "a/b" }""", "$.id")]
    [InlineData("""{ "kind": "trial", "inputs": "nowhere" }""", "No inputs are stored as 'nowhere'")]
    public async Task AMalformedMessageIsAVisibleFailureAndBlocksNothing(string text, string reason)
    {
        var bad = await SendAsync(text);
        var good = await SendAsync("""{ "kind": "trial", "rounds": 1, "scenarios": 1 }""");

        var failure = await Rig.FinishedAsync(bad);

        Assert.Equal(StudyStatus.Failed, failure.Status);
        Assert.Contains(reason, failure.Error);
        Assert.Equal(StudyStatus.Completed, (await Rig.FinishedAsync(good)).Status);
    }

    [Fact]
    public async Task ARefusedRequestIsListedUnderItsOwnIdUnlessThatIsTaken()
    {
        await SendAsync("""{ "kind": "trial", "id": "misspelt", "ronds": 1 }""");
        await Rig.SubmitAsync(
            new
            {
                kind = "trial",
                id = "taken",
                optimum = 3,
            }
        );
        var clash = await SendAsync("""{ "kind": "trial", "id": "taken", "optimum": 4 }""");

        Assert.Contains("$.ronds", (await Rig.FinishedAsync("misspelt")).Error);
        Assert.Contains("other content", (await Rig.FinishedAsync(clash)).Error);
        Assert.Equal(3, (int)(await Rig.ResultAsync("taken"))["objective"]!);
    }

    /// <returns>The id that the message has in the list, if it names none.</returns>
    private async Task<string> SendAsync(string text) =>
        $"queue-{(await Rig.Get<StorageAccount>().Requests.SendMessageAsync(text, Token)).Value.MessageId}";

    private async Task<int> CountAsync() =>
        (await Rig.Get<StudyIndex>().ListAsync(new StudyFilter(), Token)).Studies.Count;
}
