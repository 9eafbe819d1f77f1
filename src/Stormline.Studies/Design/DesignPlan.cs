namespace Stormline.Studies.Design;

/// <summary>What to build, by the feeder's own names.</summary>
internal sealed record DesignPlan
{
    public IReadOnlyList<Hardening> Hardening { get; init; } = [];

    public IReadOnlyList<NewSwitch> Switches { get; init; } = [];

    public IReadOnlyList<GeneratorBus> Generators { get; init; } = [];
}

internal sealed record Hardening(string Line, string PoleType);

/// <param name="At">The bus that the switch parts the line from.</param>
internal sealed record NewSwitch(string Line, string At);

internal sealed record GeneratorBus(string Bus);
