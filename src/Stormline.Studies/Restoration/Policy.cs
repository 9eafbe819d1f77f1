using System.Text.Json;

namespace Stormline.Studies.Restoration;

/// <summary>What a plan counts on from wind and sun.</summary>
internal enum Policy
{
    /// <summary>The quantile, given the observations so far.</summary>
    Updated,

    /// <summary>The quantile, from the history alone.</summary>
    Fixed,

    /// <summary>The mean, given the observations so far.</summary>
    Expectation,

    /// <summary>The last observation.</summary>
    Persistence,

    /// <summary>What will really happen.</summary>
    Foresight,
}

internal static class PolicyNames
{
    /// <summary>As requests and results spell it.</summary>
    public static string Name(this Policy policy) => JsonNamingPolicy.KebabCaseLower.ConvertName(policy.ToString());
}
