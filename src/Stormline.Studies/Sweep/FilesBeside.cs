using Stormline.Inputs;

namespace Stormline.Studies.Sweep;

/// <summary>
/// Files as the varied request names them. A path that is not found beside that request is looked for beside the sweep,
/// where the varied values were written.
/// </summary>
internal sealed class FilesBeside(InputFile request, InputFiles files) : InputFiles
{
    protected override InputFile? Find(string path) =>
        (files.TryOpen(path, request) ?? files.TryOpen(path)) is { } file ? file with { Path = path } : null;

    protected override string Missing(string path)
    {
        var errors = new InputErrors();
        errors.Try(() => files.Open(path, path, request));
        return errors.Any ? errors.ToException().Errors[0].Message : base.Missing(path);
    }
}
