using System.Diagnostics;

namespace Stormline.Cli.Local;

/// <summary>How many activities this process may run at once, and how many it is running.</summary>
internal sealed class Slots(int count)
{
    private int taken;
    private long lastFreed = Stopwatch.GetTimestamp();

    public int Count => count;

    public bool AreFree => Volatile.Read(ref taken) == 0;

    public bool AreFull => Volatile.Read(ref taken) >= count;

    public TimeSpan SinceOneWasFreed => Stopwatch.GetElapsedTime(Volatile.Read(ref lastFreed));

    public async Task RunAsync(Func<Task> activity)
    {
        Interlocked.Increment(ref taken);
        try
        {
            await activity();
        }
        finally
        {
            Volatile.Write(ref lastFreed, Stopwatch.GetTimestamp());
            Interlocked.Decrement(ref taken);
        }
    }
}
