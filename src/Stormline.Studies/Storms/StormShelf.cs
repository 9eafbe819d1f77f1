using Stormline.Studies.Running;

namespace Stormline.Studies.Storms;

/// <summary>Keeps a study's storms in its store, so that each is drawn once and read by every worker.</summary>
internal sealed class StormShelf(StormSource source)
{
    public const int StormsPerBlob = 50;

    /// <summary>The name of the round that fills it.</summary>
    public string Stage => source.IsSampled ? "sampling storms" : "storing storms";

    /// <summary>The first number and the count of each run of at most this size.</summary>
    public static IEnumerable<(int First, int Count)> Batches(int count, int size) =>
        Enumerable.Range(0, count).Chunk(size).Select(numbers => (numbers[0], numbers.Length));

    /// <summary>Draws and stores one of the <see cref="Batches"/> of <see cref="StormsPerBlob"/>.</summary>
    public void Fill(IStudyStore store, int first, int count) =>
        store.Keep(
            BlobOf(first),
            Enumerable.Range(first, count).Select(number => Named(number, () => source.Draw(number))).ToList()
        );

    public static StormScenario Read(IStudyStore store, int number) =>
        store.Read<List<StormScenario>>(BlobOf(number))[number % StormsPerBlob];

    public static List<StormScenario> ReadAll(IStudyStore store, int count) =>
        [.. Enumerable.Range(0, count).Select(number => Read(store, number))];

    /// <summary>The tables that let users see sampled storms, and run them again.</summary>
    public IEnumerable<OutputFile> Files(IReadOnlyList<StormScenario> storms, IReadOnlyList<ExposedLine> lines) =>
        source.IsSampled
            ? [new("damage.csv", DamageFile.Write(storms, lines)), new("storms.csv", StormTable.Write(storms))]
            : [];

    public string NameOf(int number) => source.IsSampled ? $"{number + 1}" : source.Draw(number).Name;

    public string Label(int first, int count) =>
        $"scenarios {NameList.Of([.. Enumerable.Range(first, count).Select(NameOf)])}";

    /// <summary>Does some work on a storm. If it fails, the message names the storm.</summary>
    public T Named<T>(int number, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (exception is InvalidOperationException or ArgumentException)
        {
            throw new InvalidOperationException($"Scenario {NameOf(number)}: {exception.Message}", exception);
        }
    }

    private static string BlobOf(int number) => $"scenarios/{number / StormsPerBlob:D4}";
}
