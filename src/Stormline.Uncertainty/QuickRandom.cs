namespace Stormline.Uncertainty;

/// <summary>
/// A random stream that costs nothing to start, for the thousands of lines in each storm. It is SplitMix64 (Steele, Lea
/// and Flood 2014).
/// </summary>
internal sealed class QuickRandom(ulong seed)
{
    private ulong state = seed;

    /// <summary>The stream of one of many named things, in any letter case.</summary>
    public static QuickRandom For(long seed, string name) =>
        new(name.Aggregate((ulong)seed, (key, letter) => Mix(key + char.ToUpperInvariant(letter))));

    /// <summary>Uniform, above 0 and below 1.</summary>
    public double NextShare() => ((Mix(state += 0x9E3779B97F4A7C15) >> 12) + 0.5) / (1UL << 52);

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
