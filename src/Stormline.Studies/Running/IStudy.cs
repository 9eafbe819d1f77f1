using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;
using Stormline.Studies.Results;

namespace Stormline.Studies.Running;

/// <summary>
/// A validated study, as the pipeline drives it: plan a round, fan out its work, aggregate, and repeat until a round
/// has no work. Each call may run twice, or at once with others, on any worker.
/// </summary>
internal interface IStudy
{
    StudyRequest Request { get; }

    /// <summary>What is doubtful in the request and its files, before anything is solved.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads the answers of the round before, and stores this round's work.</summary>
    Round Plan(int round, RoundFacts facts, IStudyStore store, CancellationToken cancellation);

    /// <summary>Does one piece of a round's work. When cancelled, a solver returns what it has so far.</summary>
    WorkReport Work(int round, int index, IStudyStore store, CancellationToken cancellation);

    /// <param name="round">The round that had no work.</param>
    /// <returns>Null when the study was cancelled before it had anything to show.</returns>
    StudyOutput? Finish(int round, RoundFacts facts, IStudyStore store);
}

/// <summary>One fan-out.</summary>
/// <param name="Stage">A few words for the progress line, such as "sampling storms".</param>
/// <param name="Work">A label for each piece, such as "scenarios 3, 7", longest first. None ends the study.</param>
/// <param name="Tally">Set when the round is an iteration of a solve, which the orchestrator aggregates.</param>
/// <param name="Seconds">The time spent planning it.</param>
internal sealed record Round(string Stage, IReadOnlyList<string> Work, Tally? Tally, double Seconds)
{
    public Mishaps Mishaps { get; init; }
}

/// <summary>The small part of an answer that goes back to the orchestrator.</summary>
internal sealed record WorkReport(Findings? Findings, double Seconds)
{
    public Mishaps Mishaps { get; init; }
}

/// <summary>A result, and the text files that go with it but are not made from it.</summary>
internal sealed record StudyOutput(StudyResult Result, IReadOnlyList<OutputFile> Files);

internal sealed record OutputFile(string Name, string Text);
