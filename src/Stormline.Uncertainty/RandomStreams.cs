using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using MathNet.Numerics.Random;

namespace Stormline.Uncertainty;

/// <summary>
/// One scenario's random numbers. Each purpose has its own stream, which is the same on every platform, so neither
/// batching nor a change to another part of the scenario moves its draws.
/// </summary>
/// <param name="Sample">0 for the scenarios that are planned on; any other gives fresh, independent ones.</param>
internal readonly record struct RandomStreams(int Seed, int Sample, int Scenario)
{
    public Random For(string purpose)
    {
        var key = string.Create(CultureInfo.InvariantCulture, $"{Seed}/{Sample}/{Scenario}/{purpose}");
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(key));
        return new Xoshiro256StarStar(BinaryPrimitives.ReadInt32LittleEndian(hash), threadSafe: false);
    }
}
