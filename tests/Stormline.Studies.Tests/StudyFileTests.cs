using Stormline.Testing;

namespace Stormline.Studies.Tests;

public sealed class StudyFileTests : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    [Fact]
    public void ASoundRequestHasNoFaults() =>
        Assert.Empty(StudyFile.Validate(TestPaths.Case("small-design/study.json")));

    [Theory]
    [InlineData("""{ "kind": "desing" }""", "$.kind")]
    [InlineData("""{ "kind": "Design", "feeder": "absent.dss", "sede": 1 }""", "$.sede", "$.feeder")]
    [InlineData("""{ "kind": "sweep", "study": { "kind": "smps" }, "vary": { "name": ["a"] } }""", "$.problem")]
    public void EachFaultHasItsPlace(string request, params string[] places)
    {
        File.WriteAllText(path, request);

        Assert.Equal(places, StudyFile.Validate(path).Select(fault => fault.Place));
    }

    [Fact]
    public void AMissingRequestIsAFault() =>
        Assert.Contains("was not found", Assert.Single(StudyFile.Validate(path + ".absent")).Message);

    public void Dispose() => File.Delete(path);
}
