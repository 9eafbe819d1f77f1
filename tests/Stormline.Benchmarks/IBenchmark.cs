namespace Stormline.Benchmarks;

/// <summary>A measurement that is run by name. Add each to the list in <c>Program.cs</c>.</summary>
internal interface IBenchmark
{
    string Name { get; }

    string Summary { get; }

    Task<MarkdownTable> RunAsync();
}
