using System.ComponentModel.DataAnnotations;
using Stormline.Inputs;
using Stormline.Uncertainty.Poles;

namespace Stormline.Studies.Storms;

/// <summary>The <c>poles</c> field.</summary>
internal sealed record PoleOptions
{
    public const double MostAgeYears = 150;

    /// <summary>The type that the feeder stands on today.</summary>
    public string Existing { get; init; } = "class4";

    /// <summary>The age of those poles. They weaken from 25 years on.</summary>
    [Range(0.0, MostAgeYears)]
    public double AgeYears { get; init; }

    /// <summary>The share of an overhead line's length that is within reach of trees.</summary>
    [Range(0.0, 1.0)]
    public double Trees { get; init; } = 0.3;

    public TreeFalls TreeFalls { get; init; } = new();

    /// <summary>The usual distance between the poles of an overhead line.</summary>
    [Range(10.0, 2000.0)]
    public double SpanFt { get; init; } = 150;

    /// <summary>Guys multiply a pole's strength by this.</summary>
    [Range(1.0, 100.0)]
    public double GuyMultiplier { get; init; } = 1.5;

    public PoleSize Class2 { get; init; } = new(38.5, 25);

    public PoleSize Class3 { get; init; } = new(36, 23);

    public PoleSize Class4 { get; init; } = new(33.5, 21);

    public PoleConstruction Construction { get; init; } = new();

    /// <summary>Failure curves by pole type, in place of wind load against strength.</summary>
    public IReadOnlyDictionary<string, FragilityCurve> Curves { get; init; } = new Dictionary<string, FragilityCurve>();

    /// <summary>
    /// The failure curve of one span's wires, which hardening does not help. It adds to what trees do.
    /// </summary>
    public FragilityCurve? WiresAndTrees { get; init; }

    /// <summary>
    /// The fragility of each of <see cref="PoleType.All"/>. A guyed type with no curve follows its class.
    /// </summary>
    public IReadOnlyList<IFragility> Fragilities(InputErrors errors)
    {
        var curves = new Dictionary<PoleType, IFragility>();
        foreach (var (name, curve) in Curves)
        {
            if (PoleType.IndexOf(name, $"$.poles.curves.{name}", errors) is { } type)
            {
                curves[PoleType.All[type]] = curve;
            }
        }

        return [.. PoleType.All.Select(Of)];

        IFragility Of(PoleType type) =>
            curves.TryGetValue(type, out var given) ? given
            : type.Guyed ? new GuyedPole(Of(type.Unguyed()), GuyMultiplier)
            : new WoodPole(SizeOf(type), Construction);
    }

    private PoleSize SizeOf(PoleType type) =>
        type.Class switch
        {
            2 => Class2,
            3 => Class3,
            _ => Class4,
        };
}
