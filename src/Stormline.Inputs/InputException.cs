namespace Stormline.Inputs;

/// <summary>One fault in a user's input.</summary>
/// <param name="Place">A JSON path such as <c>$.solve.gap</c>, or a file and line such as <c>feeder.dss:12</c>.</param>
/// <param name="Message">What is wrong, in whole sentences.</param>
public sealed record InputError(string Place, string Message)
{
    /// <summary>The place and the message, as the tool prints them.</summary>
    public override string ToString() => $"{Place}: {Message}";
}

/// <summary>The input is bad, and trying again will not help.</summary>
public sealed class InputException : Exception
{
    internal InputException(IReadOnlyList<InputError> errors)
        : base(string.Join('\n', errors)) => Errors = errors;

    internal InputException(string place, string message)
        : this([new InputError(place, message)]) { }

    /// <summary>Every fault that was found.</summary>
    public IReadOnlyList<InputError> Errors { get; }
}
