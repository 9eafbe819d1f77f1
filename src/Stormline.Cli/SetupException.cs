namespace Stormline.Cli;

/// <summary>Something that the tool needs is missing or out of reach. The message says what to do.</summary>
internal sealed class SetupException(string message) : Exception(message);
