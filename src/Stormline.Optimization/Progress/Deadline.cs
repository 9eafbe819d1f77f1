using System.Diagnostics;

namespace Stormline.Optimization.Progress;

/// <summary>The time that a piece of work has. It runs from now, and ends early if the work is cancelled.</summary>
internal sealed class Deadline : IDisposable
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly CancellationTokenSource source;
    private readonly double seconds;

    public Deadline(double seconds, CancellationToken cancellation)
    {
        this.seconds = seconds;
        source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (seconds <= 0)
        {
            source.Cancel();
        }
        else if (seconds * 1000 < int.MaxValue)
        {
            source.CancelAfter(TimeSpan.FromSeconds(seconds));
        }
    }

    /// <summary>Cancelled once the time is up.</summary>
    public CancellationToken Token => source.Token;

    public double SecondsLeft => source.IsCancellationRequested ? 0 : Math.Max(0, seconds - clock.Elapsed.TotalSeconds);

    public bool HasPassed => SecondsLeft <= 0;

    public void Dispose() => source.Dispose();
}
