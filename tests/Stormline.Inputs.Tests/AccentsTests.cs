namespace Stormline.Inputs.Tests;

public class AccentsTests
{
    [Theory]
    [InlineData("Pen\u0303a,Cafe\u0301", "Pe\u00F1a,Caf\u00E9")]
    [InlineData("Vie\u0323\u0302t", "Vi\u1EC7t")]
    [InlineData("\u1112\u1161\u11AB \u30AB\u3099", "\uD55C \u30AC")]
    public void AFilesAccentsAreJoinedToTheirLetters(string saved, string read) =>
        Assert.Equal(read, InputFile.FromText("names.csv", saved).ReadText());

    [Theory]
    [InlineData("Pen\u0303a.dss", "pe\u00F1a.dss")]
    [InlineData("Pen\u0303a.dss", "Pen\u0303a.dss")]
    [InlineData("Pe\u00F1a.dss", "Pen\u0303a.dss")]
    public void AFileIsFoundHoweverItsAccentsAreWritten(string saved, string named)
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            File.WriteAllText(Path.Combine(folder.FullName, saved), "Clear");
            InputFiles[] places =
            [
                new DiskFiles(folder.FullName),
                new UploadedFiles([InputFile.FromText(saved, "Clear")]),
            ];

            Assert.All(places, files => Assert.Equal("Clear", files.Open(named, "$").ReadText()));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
