using System.Text.Json.Nodes;
using Stormline.Inputs;
using Stormline.Studies.Results;
using Stormline.Studies.Running;

namespace Stormline.Pipeline.Kinds;

/// <summary>What the pipeline needs to run one kind of study.</summary>
/// <param name="Load">Validates a request and its files without solving. Throws <see cref="InputException"/>.</param>
/// <param name="Render">Makes <c>report.html</c> and the CSV tables.</param>
internal sealed record StudyKind(
    string Name,
    Func<JsonObject, InputFiles, IStudy> Load,
    Func<StudyResult, IReadOnlyList<OutputFile>> Render
)
{
    public static StudyKind Of<TResult>(
        string name,
        Func<JsonObject, InputFiles, IStudy> load,
        Func<TResult, IReadOnlyList<OutputFile>> render
    )
        where TResult : StudyResult => new(name, load, result => render((TResult)result));
}
