using System.Globalization;
using System.Security.Cryptography;

namespace Stormline.Pipeline.Storage;

/// <summary>
/// The name under which a study is stored. Unlike an id it is never used again, and it sorts newest first. A member's
/// key starts with its sweep's, so one prefix finds all that belongs to a sweep.
/// </summary>
internal static class StudyKey
{
    /// <summary>Parts a member's number from its sweep's id. No id that a user gives can hold it.</summary>
    public const char MemberMark = '~';

    private const int Length = 16;
    private const long LastMillisecond = 0xfff_ffff_ffff;

    public static string New(DateTimeOffset now) =>
        (LastMillisecond - now.ToUnixTimeMilliseconds()).ToString("x11", CultureInfo.InvariantCulture)
        + RandomNumberGenerator.GetHexString(5, lowercase: true);

    public static string OfMember(string sweepKey, int member) =>
        string.Create(CultureInfo.InvariantCulture, $"{sweepKey}{member:D4}");

    public static string MemberId(string sweepId, int member) =>
        string.Create(CultureInfo.InvariantCulture, $"{sweepId}{MemberMark}{member}");

    /// <summary>The sweep's id for a member's, and otherwise the id itself.</summary>
    public static string RootId(string id) => id.Split(MemberMark)[0];

    public static bool IsValid(string text) =>
        text.Length is Length or Length + 4 && text.All(char.IsAsciiHexDigitLower);

    /// <summary>The sweep's key for a member, and otherwise the key itself.</summary>
    public static string Root(string key) => key[..Length];

    public static int? MemberNumber(string key) =>
        key.Length > Length ? int.Parse(key.AsSpan(Length), CultureInfo.InvariantCulture) : null;

    /// <summary>Sorts after every key that starts with this one.</summary>
    public static string End(string key) => key + "~";
}
