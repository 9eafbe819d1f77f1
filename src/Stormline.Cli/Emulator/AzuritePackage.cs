using System.Security.Cryptography;

namespace Stormline.Cli.Emulator;

/// <summary>Installs the pinned Azurite, once for each user.</summary>
internal static class AzuritePackage
{
    public const string HostScript = "azurite-host.js";

    private const string LockFile = "package-lock.json";

    public static string UserFolder { get; } =
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            )
                is { Length: > 0 } home
                ? home
                : Path.GetTempPath(),
            "stormline"
        );

    /// <returns>The folder that holds it. Each pinned set of packages has its own, so releases do not disturb each
    /// other.</returns>
    public static async Task<string> InstallAsync(CancellationToken cancellation)
    {
        var pin = Convert.ToHexStringLower(SHA256.HashData(Embedded(LockFile)))[..8];
        var folder = Directory.CreateDirectory(Path.Combine(UserFolder, $"azurite-{pin}")).FullName;
        await using var turn = await FileLock.TakeAsync(Path.Combine(folder, "install.lock"), cancellation);
        foreach (var name in new[] { "package.json", LockFile, HostScript })
        {
            var (path, content) = (Path.Combine(folder, name), Embedded(name));
            if (!File.Exists(path) || !(await File.ReadAllBytesAsync(path, cancellation)).SequenceEqual(content))
            {
                await File.WriteAllBytesAsync(path, content, cancellation);
            }
        }

        var installed = Path.Combine(folder, "node_modules", ".installed");
        if (!File.Exists(installed))
        {
            await Node.CheckAsync(folder, cancellation);
            await Console.Error.WriteLineAsync(
                $"Installing the storage emulator, Azurite, in {folder}. This is done once."
            );
            var (exitCode, output) = await Node.RunAsync(
                "npm",
                ["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"],
                folder,
                cancellation
            );
            if (exitCode != 0)
            {
                throw new SetupException(
                    "npm could not install Azurite. "
                        + $"Check the network, or give a storage account with --connection.\n{output}"
                );
            }

            await File.WriteAllTextAsync(installed, "", cancellation);
        }

        return folder;
    }

    private static byte[] Embedded(string name)
    {
        using var stream = typeof(AzuritePackage).Assembly.GetManifestResourceStream($"azurite/{name}")!;
        return BinaryData.FromStream(stream).ToArray();
    }
}
