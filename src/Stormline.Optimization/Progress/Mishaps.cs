namespace Stormline.Optimization.Progress;

/// <summary>Counts of what went wrong in some work without ending it.</summary>
/// <param name="TimedOutScores">A plan's cost in a scenario was not found, or only estimated, for lack of time.</param>
/// <param name="FailedSolves">A solver ended abnormally, with time still left.</param>
internal readonly record struct Mishaps(int TimedOutScores, int FailedSolves)
{
    // They happen deep in the solvers, and only the activity that runs them wants to know.
    private static readonly AsyncLocal<Counter?> Current = new();

    public static Mishaps operator +(Mishaps first, Mishaps second) =>
        new(first.TimedOutScores + second.TimedOutScores, first.FailedSolves + second.FailedSolves);

    public static void NoteTimedOutScore() => Current.Value?.Add(new Mishaps(1, 0));

    public static void NoteFailedSolve() => Current.Value?.Add(new Mishaps(0, 1));

    /// <summary>Does some work, and counts what it notes.</summary>
    public static (T Value, Mishaps Mishaps) During<T>(Func<T> work)
    {
        var (outer, counter) = (Current.Value, new Counter());
        Current.Value = counter;
        try
        {
            return (work(), counter.Total);
        }
        finally
        {
            Current.Value = outer;
        }
    }

    private sealed class Counter
    {
        private readonly Lock gate = new();

        public Mishaps Total { get; private set; }

        public void Add(Mishaps more)
        {
            lock (gate)
            {
                Total += more;
            }
        }
    }
}
