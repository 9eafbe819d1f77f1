namespace Stormline.Inputs;

/// <summary>One fault in a user's input.</summary>
/// <param name="Place">A JSON path such as <c>$.solve.gap</c>, or a file and line such as <c>feeder.dss:12</c>.</param>
internal sealed record InputError(string Place, string Message)
{
    public override string ToString() => $"{Place}: {Message}";
}

/// <summary>The input is bad, and trying again will not help. Holds every fault that was found.</summary>
internal sealed class InputException(IReadOnlyList<InputError> errors) : Exception(string.Join('\n', errors))
{
    public InputException(string place, string message)
        : this([new InputError(place, message)])
    {
    }

    public IReadOnlyList<InputError> Errors { get; } = errors;
}
