using System.Text;

namespace Stormline.Inputs.Tests;

public class TableTests
{
    [Theory]
    [InlineData("load,peak_kw\ncafé,1.5\nmill,1200\n")]
    [InlineData("Peak kW;LOAD\r\n1,5;café\r\n1.200;mill")]
    [InlineData("sep=|\nload|peakKw\ncafé|1.5\nmill|1,200\n")]
    [InlineData("Loads, by size\t\n\n load \tpeak_kw\t\n\t\n\"café\"\t\"1,5\"\t\n\nmill\t1 200\n")]
    [InlineData("note,load,peak_kw\r\"a, \"\"b\"\"\nc\", \"café\" ,15e-1\r5\" pipe,mill,\"1,200.0\"\r,,\r")]
    [InlineData("load,peak_kw\ncafé,150%\n# the second file\nload,peak_kw\n=\"mill\",+1200")]
    public void ReadsTheSameRowsHoweverTheyWereSaved(string text)
    {
        var rows = Read(text, "load", "peak_kw").Rows.Select(row => (row.Text("load"), row.Number("peak_kw")));

        Assert.Equal([("café", 1.5), ("mill", 1200)], rows);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void DecodesEachCommonEncoding(string name, bool marked)
    {
        const string Text = "load\ncafé – €5\n";
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)];

        Assert.Equal(Text, new InputFile("t.csv", bytes).ReadText());
    }

    [Fact]
    public void AStrayByteSparesTheRestOfTheText() =>
        Assert.Equal("café naïve", new InputFile("t.csv", (byte[])[.. "café na"u8, 0xEF, .. "ve"u8]).ReadText());

    [Fact]
    public void RefusesANameInAnotherAlphabetsCodePage()
    {
        var file = new InputFile(
            "t.csv",
            CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("load\nЗавод")
        );

        var exception = Assert.Throws<InputException>(() => Table.Read(file, ["load"]).Rows[0].Text("load"));

        Assert.EndsWith("Save the file as UTF-8.", exception.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "t.csv:1", "empty")]
    [InlineData("load,size\na,1", "t.csv:1", "'kw' is missing")]
    [InlineData("Title\n\nload,kw\n\"a\nb\",1\n\nc,x", "t.csv:7", "'x' in the column 'kw' is not a number")]
    [InlineData("load,kw\na,NaN", "t.csv:2", "not a number")]
    [InlineData("load,kw\na,1e999", "t.csv:2", "not a number")]
    [InlineData("load,kw\na,", "t.csv:2", "blank")]
    [InlineData("load,kw\na,1,5", "t.csv:2", "3 cells")]
    [InlineData("load;kw\na;1,500", "t.csv:2", "ambiguous")]
    [InlineData("load;kw\na;1.500", "t.csv:2", "ambiguous")]
    [InlineData("load,kw\n\"a,1\nb,2", "t.csv:2", "quote")]
    [InlineData("load,kw,KW\na,1,2", "t.csv:1", "two columns")]
    [InlineData("load,kw\na,\0 1", "t.csv:2", "zero byte")]
    [InlineData("PK\u0003\u0004", "t.csv", "workbook")]
    public void NamesThePlaceOfAFault(string text, string place, string message)
    {
        var exception = Assert.Throws<InputException>(() => Read(text, "load", "kw").Rows.Sum(row => row.Number("kw")));

        Assert.Equal(place, exception.Errors[0].Place);
        Assert.Contains(message, exception.Errors[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("probabilty")]
    [InlineData("prob")]
    [InlineData("Probability (%)")]
    public void RefusesANearMissOfAnOptionalColumn(string column)
    {
        var file = InputFile.FromText("t.csv", $"line,{column},note\nl1,1,x");

        var error = Assert.Single(
            Assert.Throws<InputException>(() => Table.Read(file, ["line"], ["probability"])).Errors
        );

        Assert.Equal($"The column '{column}' is not known. Did you mean 'probability'?", error.Message);
    }

    [Fact]
    public void OnlyWarnsOfANearMissOfAColumnThatCameLater()
    {
        var table = Table.Read(InputFile.FromText("t.csv", "load,criticality\na,high"), ["load"], [], ["critical"]);

        Assert.Contains("criticality", Assert.Single(table.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2024-02-01T13:00:00")]
    [InlineData("2024-02-01T14:00:00+01:00")]
    [InlineData("2024-02-01 13:00 UTC")]
    [InlineData("2024/2/1 1:00 PM")]
    [InlineData("20240201 13:00")]
    [InlineData("20240201T130000Z")]
    [InlineData("01.02.2024 13:00")]
    [InlineData("1-Feb-24 13:00")]
    [InlineData("February 1, 2024 13:00")]
    [InlineData("45323.541667")]
    [InlineData("01/02/2024 13:00\n13/02/2024 13:00")]
    [InlineData("2/1/24 13:00\n2/13/24 13:00")]
    public void ReadsEachSpellingOfATime(string cells)
    {
        var row = Read($"sep=;\ntime\n{cells}", "time").Rows[0];

        Assert.Equal(new DateTimeOffset(2024, 2, 1, 13, 0, 0, TimeSpan.Zero), row.Time("time"));
    }

    [Fact]
    public void ADateThatWasSavedAsANumberMayHaveADecimalZero() =>
        Assert.Equal(new DateTime(2024, 2, 1), Read("date\n20240201.0", "date").Rows[0].Time("date").DateTime);

    [Theory]
    [InlineData("01/02/2024", "ambiguous")]
    [InlineData("13:00", "not a date")]
    [InlineData("2024-02-30", "not a date")]
    public void RefusesATimeThatItWouldHaveToGuess(string cell, string message)
    {
        var exception = Assert.Throws<InputException>(() => Read($"time\n{cell}", "time").Rows[0].Time("time"));

        Assert.Contains(message, exception.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(" 0.5 \n1\n0.25\n")]
    [InlineData("2024 load\nkW\n0,5\n\n1\n\"0,25\"")]
    [InlineData("1,0.5\n2,1\n3,0.25")]
    [InlineData("time;kW;note\n00:00;0,5;night\n01:00;1,0\n02:00;0,25")]
    [InlineData("kW,\n0.5,\n1,\n0.25,\n,")]
    public void ReadsASeriesWithOrWithoutAHeader(string text) =>
        Assert.Equal([0.5, 1, 0.25], NumberSeries.Read(InputFile.FromText("t.csv", text)));

    [Theory]
    [InlineData("0.5x\n1")]
    [InlineData("0.5,80\n0.7,75")]
    [InlineData("1;0.5\n2;0.7")]
    [InlineData("kW")]
    public void RefusesASeriesThatIsNotOneColumnOfNumbers(string text) =>
        Assert.Equal(
            "t.csv:1",
            Assert.Throws<InputException>(() => NumberSeries.Read(InputFile.FromText("t.csv", text))).Errors[0].Place
        );

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("'@home", "''@home")]
    [InlineData("-a;b", "\"'-a;b\"")]
    [InlineData("'tis", "'tis")]
    public void WritesTextThatStaysTextAndComesBackUnchanged(string name, string written)
    {
        var text = CsvText.Write(
            ["name", "kw"],
            [
                [name, -1.5],
            ]
        );

        Assert.Equal($"name,kw\n{written},-1.5\n", text);
        Assert.Equal(name, Read(text, "name").Rows[0].Text("name"));
    }

    private static Table Read(string text, params string[] columns) =>
        Table.Read(InputFile.FromText("t.csv", text), columns);
}
