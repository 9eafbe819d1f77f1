using Stormline.Studies.Networks;

namespace Stormline.Studies.Design;

/// <summary>What to build, by the feeder's own names.</summary>
internal sealed record DesignPlan
{
    public IReadOnlyList<Hardening> Hardening { get; init; } = [];

    public IReadOnlyList<NewSwitch> Switches { get; init; } = [];

    public IReadOnlyList<GeneratorBus> Generators { get; init; } = [];
}

internal sealed record Hardening(string Line, string PoleType);

internal sealed record GeneratorBus(string Bus);
