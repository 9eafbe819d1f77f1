using System.Diagnostics;
using Stormline.Inputs;
using Stormline.Studies.Storms;

namespace Stormline.Benchmarks;

internal sealed class StormSampling : IBenchmark
{
    private const int Storms = 500;
    private const int PolesPerLine = 4;

    public string Name => "storms";

    public string Summary =>
        $"Sampling {Storms} default hurricanes and their damage on all six pole types, on one core.";

    public Task<MarkdownTable> RunAsync()
    {
        var table = new MarkdownTable("Poles", "Milliseconds a storm", "Lines down a storm, on class4");
        foreach (var poles in new[] { 10_000, 300 })
        {
            var lines = Enumerable
                .Range(0, poles / PolesPerLine)
                .Select(n => new ExposedLine($"L{n}", PolesPerLine, 150))
                .ToList();
            var source = StormSource.Load(
                new(),
                new(),
                new(),
                1,
                lines,
                lines.Count,
                new UploadedFiles([]),
                new InputErrors()
            )!;
            var clock = Stopwatch.StartNew();
            var down = Enumerable
                .Range(0, Storms)
                .Average(n => source.Draw(n).Failures.Count(failure => failure.PoleType == 0));
            table.Add($"{poles:N0}", $"{clock.Elapsed.TotalMilliseconds / Storms:F1}", $"{down:F0}");
        }

        return Task.FromResult(table);
    }
}
