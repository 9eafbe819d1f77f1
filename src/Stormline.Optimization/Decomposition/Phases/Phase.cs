using System.Text.Json.Serialization;
using Stormline.Optimization.Decomposition.Work;

namespace Stormline.Optimization.Decomposition.Phases;

/// <summary>
/// One algorithm and its memory. A method is a chain of them, each started from what the last one learnt.
/// </summary>
[JsonDerivedType(typeof(OpeningPhase), "opening")]
[JsonDerivedType(typeof(CutPhase), "cuts")]
[JsonDerivedType(typeof(DualPhase), "dual")]
[JsonDerivedType(typeof(HedgingPhase), "hedging")]
[JsonDerivedType(typeof(WholePhase), "whole")]
internal abstract record Phase
{
    /// <summary>Reads the answer to the errands that it last asked for, and asks for the next.</summary>
    /// <returns>The phase that reads the next answer, or null when there is nothing left to try.</returns>
    public abstract Phase? Advance(Agenda agenda, Answer answer);
}
