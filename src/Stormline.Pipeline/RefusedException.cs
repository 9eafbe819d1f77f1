namespace Stormline.Pipeline;

internal enum Refusal
{
    NotFound,
    Conflict,
    TooLarge,
}

/// <summary>A sound request that cannot be met as things stand. The message is for the user.</summary>
internal sealed class RefusedException(Refusal refusal, string message) : Exception(message)
{
    public Refusal Refusal { get; } = refusal;
}
