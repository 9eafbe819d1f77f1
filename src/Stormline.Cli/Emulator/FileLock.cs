namespace Stormline.Cli.Emulator;

/// <summary>A lock between processes, which the system releases if its holder dies.</summary>
internal static class FileLock
{
    public static async Task<FileStream> TakeAsync(string path, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException exception) when (IsHeld(exception))
            {
                await Task.Delay(100, cancellation);
            }
        }
    }

    // A sharing violation on Windows, and EWOULDBLOCK on Linux and macOS.
    private static bool IsHeld(IOException exception) => (exception.HResult & 0xffff) is 32 or 11 or 35;
}
