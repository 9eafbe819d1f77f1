namespace Stormline.TestHost.Support;

/// <summary>Waits for something that must happen. The limit only keeps a broken test from hanging.</summary>
internal static class Eventually
{
    public static TimeSpan Limit { get; } = TimeSpan.FromMinutes(3);

    public static Task TrueAsync(Func<bool> condition, string what) =>
        GetAsync(() => Task.FromResult(condition()), met => met, what);

    public static async Task<T> GetAsync<T>(Func<Task<T>> look, Func<T, bool> isThere, string what)
    {
        var deadline = DateTime.UtcNow + Limit;
        while (true)
        {
            var seen = await look();
            if (isThere(seen))
            {
                return seen;
            }

            await (
                DateTime.UtcNow < deadline
                    ? Task.Delay(200)
                    : throw new TimeoutException($"Waited too long for {what}. Last seen: {seen}")
            );
        }
    }
}
