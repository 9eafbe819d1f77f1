using Stormline.Optimization.Progress;
using Stormline.Studies.Requests;
using Stormline.Studies.Running;

namespace Stormline.TestHost.Releases;

/// <summary>A study that waits in the middle of a round, or else before its end, until its worker stops.</summary>
/// <param name="held">Counts the studies that have come to that point.</param>
internal sealed class HeldStudy(IStudy study, CountdownEvent held) : IStudy
{
    private const int HeldRound = 4;

    public StudyRequest Request => study.Request;

    public IReadOnlyList<string> Warnings => study.Warnings;

    public Round Plan(int round, RoundFacts facts, IStudyStore store, CancellationToken cancellation)
    {
        var planned = study.Plan(round, facts, store, cancellation);
        return planned.Work.Count == 0 ? throw Hold(cancellation) : planned;
    }

    public WorkReport Work(int round, int index, IStudyStore store, CancellationToken cancellation) =>
        (round, index) is (HeldRound, 0) ? throw Hold(cancellation) : study.Work(round, index, store, cancellation);

    public StudyOutput? Finish(int round, RoundFacts facts, IStudyStore store) => study.Finish(round, facts, store);

    private OperationCanceledException Hold(CancellationToken cancellation)
    {
        held.Signal();
        cancellation.WaitHandle.WaitOne();
        return new OperationCanceledException(cancellation);
    }
}
