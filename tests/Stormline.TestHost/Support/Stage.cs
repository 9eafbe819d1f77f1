namespace Stormline.TestHost.Support;

/// <summary>
/// The folder through which a test watches and steers a <see cref="TrialStudy"/>. It starts held and broken.
/// </summary>
internal sealed class Stage : Scratch
{
    public Stage()
    {
        Write("hold", "");
        Write("break", "");
    }

    public void Release() => File.Delete(this["hold"]);

    public void Mend() => File.Delete(this["break"]);

    /// <summary>How many pieces of a round's work have begun, on any worker.</summary>
    public int Began(int round) => Directory.GetFiles(Folder, $"began-{round}-*").Length;

    public int Ended(int round) => Directory.GetFiles(Folder, $"ended-{round}-*").Length;

    /// <summary>The processes that have begun some work.</summary>
    public IReadOnlySet<string> Workers() =>
        Directory.GetFiles(Folder, "began-*").Select(path => path.Split('-')[^2]).ToHashSet();

    public Task UntilBeganAsync(int round, int pieces = 1) =>
        Eventually.TrueAsync(() => Began(round) >= pieces, $"round {round} to begin");
}
