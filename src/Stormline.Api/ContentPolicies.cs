namespace Stormline.Api;

/// <summary>What a browser may load for a document, so that a fault in escaping users' text runs nothing.</summary>
internal static class ContentPolicies
{
    public const string Report = $"{Nothing}; style-src 'unsafe-inline'";

    public const string Page =
        $"{Nothing}; script-src 'self'; style-src 'self'; connect-src 'self'; "
        + "frame-ancestors 'none'; require-trusted-types-for 'script'";

    private const string Nothing = "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:";
}
