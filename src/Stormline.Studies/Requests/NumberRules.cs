using System.ComponentModel.DataAnnotations;

namespace Stormline.Studies.Requests;

/// <summary>A cost or quantity. The upper limit keeps solvers within their precision.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
internal sealed class NotNegativeAttribute : RangeAttribute
{
    public NotNegativeAttribute()
        : base(0, 1e12) => ErrorMessage = "Must not be negative, nor above 1e12.";
}

/// <summary>A quantity that cannot be zero.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
internal sealed class PositiveAttribute : RangeAttribute
{
    public PositiveAttribute()
        : base(0, 1e12)
    {
        MinimumIsExclusive = true;
        ErrorMessage = "Must be above 0, and at most 1e12.";
    }
}
