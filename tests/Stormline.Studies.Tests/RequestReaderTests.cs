using Stormline.Inputs;
using Stormline.Studies.Requests;

namespace Stormline.Studies.Tests;

public class RequestReaderTests
{
    // Python's json module writes every accent as an escape.
    [Fact]
    public void EscapedAccentsAreJoinedToTheirLetters()
    {
        var json = RequestReader.Parse(InputFile.FromText("study.json", """{ "cafe\u0301": "Pen\u0303a" }"""));

        Assert.Equal("Pe\u00F1a", (string?)json["caf\u00E9"]);
    }
}
