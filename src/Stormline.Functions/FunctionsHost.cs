using Microsoft.Extensions.Hosting;
using Stormline.Pipeline;

namespace Stormline.Functions;

/// <summary>The Functions app as a worker. It is always there, so every study is attended.</summary>
internal sealed class FunctionsHost(AppSettings settings, IHostApplicationLifetime lifetime) : IWorkerHost
{
    /// <summary>A deployment gives running work 10 minutes, and loading and storing need some of them.</summary>
    public const double LongestSolveSeconds = 420;

    public int Slots => settings.Slots;

    public int MostRunning => settings.MostRunning;

    public double? LongestWorkSeconds => LongestSolveSeconds;

    public CancellationToken Stopping => lifetime.ApplicationStopping;

    public ValueTask<bool> IsAttendedAsync(string key, CancellationToken cancellation) => ValueTask.FromResult(true);
}
