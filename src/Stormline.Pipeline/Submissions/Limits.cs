namespace Stormline.Pipeline.Submissions;

/// <summary>The most that one submission may hold.</summary>
internal static class Limits
{
    public const int Megabyte = 1 << 20;
    public const int UploadBytes = 64 * Megabyte;
    public const int UnpackedBytes = 256 * Megabyte;
    public const int RequestBytes = 8 * Megabyte;
    public const int Files = 10_000;

    public static void CheckUpload(long bytes)
    {
        if (bytes > UploadBytes)
        {
            throw new RefusedException(Refusal.TooLarge, $"An upload may have {UploadBytes / Megabyte} MB.");
        }
    }
}
