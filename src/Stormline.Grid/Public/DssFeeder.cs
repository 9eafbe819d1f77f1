using Stormline.Inputs;

namespace Stormline.Grid;

/// <summary>A distribution feeder that was read from OpenDSS files.</summary>
public sealed class DssFeeder
{
    private readonly Feeder feeder;

    private DssFeeder(Feeder feeder) => this.feeder = feeder;

    /// <summary>The circuit's name.</summary>
    public string Name => feeder.Name;

    /// <summary>The sum of the loads' nominal power.</summary>
    public double TotalKw => feeder.TotalKw;

    /// <summary>What was skipped or assumed. Each starts with its file and line.</summary>
    public IReadOnlyList<string> Warnings => feeder.Warnings;

    /// <summary>Reads a master file, and all the files that it names.</summary>
    /// <exception cref="InputException">A file is missing or has faults.</exception>
    public static DssFeeder Read(string masterPath)
    {
        ArgumentNullException.ThrowIfNull(masterPath);
        var files = new DiskFiles(Environment.CurrentDirectory);
        return new DssFeeder(DssReader.Read(files.Open(masterPath, nameof(masterPath)), files));
    }

    /// <summary>Solves the unbalanced AC power flow, and lets regulators and capacitors act.</summary>
    public PowerFlowSolution SolvePowerFlow() => new(PowerFlow.Solve(feeder));
}
