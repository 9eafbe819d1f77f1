namespace Stormline.Inputs;

/// <summary>Shortens a user's text for a message.</summary>
internal static class Excerpt
{
    public static string Of(string text, int longest = 60)
    {
        var shown = string.Concat(text.Take(longest).Select(c => char.IsControl(c) ? ' ' : c));
        return text.Length <= longest ? shown : shown + "...";
    }
}
