using System.Globalization;
using System.Text;

namespace Stormline.Inputs.Tests;

/// <summary>Seeded tables, saved in every way and then damaged.</summary>
public class TablePropertyTests
{
    private static readonly string[] Columns = ["name", "peak_kw", "time"];

    [Fact]
    public void RespellingATableChangesNothing() => Assert.All(Enumerable.Range(0, 500), seed =>
        {
            var random = new Random(seed);
            var rows = Rows(random);
            var encoding = Pick(
                random,
                new UTF8Encoding(false),
                Encoding.UTF8,
                Encoding.Unicode,
                Encoding.BigEndianUnicode,
                Encoding.Latin1
            );
            var file = new InputFile(
                "t.csv",
                (byte[])[.. encoding.GetPreamble(), .. encoding.GetBytes(Spell(rows, random))]
            );
            CultureInfo.CurrentCulture = new CultureInfo(Pick(random, "de-DE", "tr-TR", "th-TH", "en-US"));

            Assert.Equal(rows, Read(file));
        });

    [Fact]
    public void ADamagedTableIsReadOrRefusedWithItsLine()
    {
        var refused = 0;
        Assert.All(Enumerable.Range(0, 3000), seed =>
        {
            var random = new Random(seed);
            var text = Spell(Rows(random), random);
            var start = random.Next(text.Length);
            text = text.Remove(start, Math.Min(random.Next(6), text.Length - start))
                .Insert(
                    start,
                    Pick(random, "", "\"", ",", ";", "\n", "\0", "x", "e999", "99999999999", "-", "/", "+25:00")
                );
            try
            {
                Assert.All(Read(InputFile.FromText("t.csv", text)), row => Assert.True(double.IsFinite(row.Kw)));
            }
            catch (InputException exception)
            {
                refused++;
                Assert.All(exception.Errors, error => Assert.Matches("^t.csv:[1-9][0-9]*$", error.Place));
            }
        });
        Assert.InRange(refused, 1000, 2900);
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static List<(string Name, double Kw, DateTime Time)> Read(InputFile file) =>
        [
            .. Table
                .Read(file, Columns)
                .Rows.Select(row => (row.Text("name"), row.Number("peak_kw"), row.Time("time").DateTime)),
        ];

    // The first row shows which mark is the decimal one, and which part is the day.
    private static List<(string Name, double Kw, DateTime Time)> Rows(Random random) =>
        [
            ("first", 0.5, new DateTime(2024, 1, 31)),
            .. Enumerable
                .Range(0, random.Next(8))
                .Select(_ =>
                    (
                        Pick(random, "café", "a,b", "a;b", "5\" pipe", "007", "632.1"),
                        random.Next(-9_000_000, 9_000_000) / Pick(random, 1.0, 1000.0),
                        new DateTime(2024, 1, 1).AddMinutes(random.Next(500_000))
                    )
                ),
        ];

    private static string Spell(List<(string Name, double Kw, DateTime Time)> rows, Random random)
    {
        var separator = Pick(random, ",", ";", "\t");
        var numbers = Pick(
            random,
            NumberFormatInfo.InvariantInfo,
            new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." }
        );
        var numberFormat = Pick(random, "0.###", "#,0.###", "0.000000000E0");
        var timeFormat = Pick(
            random,
            "s",
            "dd/MM/yyyy HH:mm",
            "M/d/yy h:mm tt",
            "dd.MM.yyyy HH:mm:ss",
            "d MMM yyyy HH:mm",
            "yyyyMMdd HH:mm"
        );
        int[] order = [0, 1, 2];
        random.Shuffle(order);
        string Line(params string[] cells) =>
            Pick(random, "", "", "\n", $"{separator}{separator}\n")
            + string.Join(
                separator,
                order.Select(i =>
                    cells[i].Contains(separator, StringComparison.Ordinal) || random.Next(3) == 0
                        ? $"\"{cells[i].Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                        : Pick(random, "", " ") + cells[i]
                )
            );

        string[] lines =
        [
            Pick(random, "", "Peak loads, by name", $"sep={separator}"),
            Line(
                Pick(random, "name", "NAME"),
                Pick(random, "peak_kw", "Peak kW", "peakKw"),
                Pick(random, "time", "TIME")
            ),
            .. rows.Select(row =>
                Line(
                    row.Name,
                    row.Kw.ToString(numberFormat, numbers),
                    row.Time.ToString(timeFormat, CultureInfo.InvariantCulture)
                )
            ),
        ];
        return string.Join('\n', lines).ReplaceLineEndings(Pick(random, "\n", "\r\n", "\r"));
    }
}
