using Stormline.Inputs;
using Stormline.Studies.Storms;

namespace Stormline.Studies.Tests.Storms;

public sealed class LoadPrioritiesTests
{
    private static IReadOnlyList<double> Read(string rows)
    {
        var errors = new InputErrors();
        var files = new UploadedFiles([InputFile.FromText("p.csv", "load,priority\n" + rows)]);
        var priorities = LoadPriorities.Read("p.csv", ["Clinic", "Homes", "Pumps"], files, errors);
        errors.ThrowIfAny();
        return priorities;
    }

    [Fact]
    public void ALoadThatIsLeftOutHasPriorityOne() => Assert.Equal([5, 1, 2.5], Read("Load.pumps,2.5\nCLINIC,5"));

    [Theory]
    [InlineData("", "p.csv:1: The file has no rows")]
    [InlineData("clinik,5", "p.csv:2: Unknown load 'clinik'. Did you mean 'Clinic'?")]
    [InlineData("clinic,-1", "p.csv:2: A priority must be from 0")]
    [InlineData("clinic,high", "p.csv:2: 'high' in the column 'priority' is not a number")]
    [InlineData("clinic,5\nclinic,4", "p.csv:3: The load 'Clinic' has another priority at p.csv:2")]
    public void AFaultIsNamedWithItsPlace(string rows, string expected) =>
        Assert.StartsWith(expected, Assert.Throws<InputException>(() => Read(rows)).Message, StringComparison.Ordinal);
}
