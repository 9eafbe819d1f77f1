using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Stormline.Inputs;

namespace Stormline.Grid.Tests;

/// <summary>Seeded changes to a script that uses every kind of element.</summary>
public partial class ScriptPropertyTests
{
    private static readonly string[] Lines = """
        New Circuit.town basekv=69 pu=1.02 bus1=grid mvasc3=900 mvasc1=700
        New Transformer.sub buses=[grid head] conns=[delta wye] kvs=[69 12.47] kvas=[9000 9000] xhl=7 %loadloss=0.8
        New RegControl.ltc transformer=sub winding=2 vreg=124 band=2 ptratio=60 ctprim=400 r=1 x=2
        New WireData.acsr rac=0.3 runits=mi gmrac=0.024 gmrunits=ft diam=0.7 radunits=in normamps=530
        New LineSpacing.arm nconds=4 nphases=3 x=[0 2.5 7 4] h=[28 28 28 24] units=ft
        New LineGeometry.pole nconds=4 nphases=3 spacing=arm wires=[acsr acsr acsr acsr] reduce=yes
        New LineCode.drop nphases=2 rmatrix=[0.4 | 0.1 0.4] xmatrix=[0.17 | 0.13 0.17] units=kft normamps=150
        New Line.trunk bus1=head bus2=mill geometry=pole length=1.5 units=mi
        New Line.spur bus1=mill.2 bus2=farm.2 phases=1 r1=0.9 x1=0.6 length=0.75 units=km
        New Reactor.choke bus1=mill bus2=plant r=0.1 x=0.5
        New Line.tie bus1=head bus2=plant switch=yes
        Open Line.tie term=2
        New Fuse.spur monitoredobj=Line.spur monitoredterm=1
        New XfmrCode.can phases=1 windings=3 kvs=[7.2 0.12 0.12] kvas=[25 25 25] xhl=2 xht=2 xlt=1.4
        New Transformer.can xfmrcode=can buses=[farm.2 yard.1.0 yard.0.2]
        New Line.drop bus1=yard.1.2 bus2=house.1.2 linecode=drop length=80 units=ft
        New LoadShape.day npts=3 interval=8 mult=[0.5 1 0.75]
        New Load.mill bus1=mill conn=delta kw=1800 kvar=900 model=5 daily=day
        New Load.house bus1=house.1.2 phases=2 kv=0.208 kw=9.5 pf=0.95
        New Capacitor.bank bus1=mill kvar=600 numsteps=2
        New CapControl.bank element=Line.trunk capacitor=bank type=kvar onsetting=200 offsetting=-250
        New Generator.diesel bus1=plant kw=250 pf=0.9
        New PVSystem.roof bus1=plant pmpp=100 kva=110
        New Storage.bank bus1=plant kwrated=50 kwhrated=200 kw=20
        BatchEdit Load..* vminpu=0.85
        Set voltagebases=[69 12.47 0.208]
        """.Split('\n');

    private static readonly Encoding[] Encodings =
    [
        new UTF8Encoding(false),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.Latin1,
    ];

    private static readonly string[] Junk =
    [
        "",
        "0",
        "-1",
        "1e99",
        "1e-99",
        "NaN",
        "99999999999",
        "x",
        "(",
        "[",
        "\"",
        "=",
        "|",
        ",",
        ".",
        "..",
        "~",
        "\n",
        "\0",
        "/*",
        "[]",
        "[0 0]",
        "(file=master.dss)",
        " like=bank ",
        " phases=1 ",
        " phases=24 ",
        "\nRedirect master.dss\n",
        "\nClear\n",
    ];

    [Fact]
    public void RespellingAScriptChangesNothing()
    {
        var expected = Describe(Feeders.ReadWhole(string.Join('\n', Lines)));

        Assert.All(Enumerable.Range(0, 200), seed =>
        {
            var random = new Random(seed);
            var respelt = Array.ConvertAll(Lines, line => Respell(line, random));
            var cut = random.Next(1, Lines.Length);
            InputFile[] files =
            [
                Save("master.dss", [.. respelt[..cut], @"Redirect "".\MORE PARTS\rest.DSS"""], random),
                Save("More parts/Rest.dss", respelt[cut..], random),
            ];
            CultureInfo.CurrentCulture = new CultureInfo(Pick(random, "de-DE", "tr-TR", "sv-SE", "en-US"));

            Assert.Equal(expected, Describe(DssReader.Read(files[0], new UploadedFiles(files))), ignoreCase: true);
        });
    }

    [Fact]
    public void ADamagedScriptIsReadOrRefusedWithItsLine()
    {
        var refused = 0;
        Assert.All(Enumerable.Range(0, 3000), seed =>
        {
            var text = Damage(string.Join('\n', Lines), new Random(seed));
            try
            {
                var flow = PowerFlow.Solve(Feeders.ReadWhole(text));
                Assert.True(!flow.Converged || flow.Voltages.All(voltage => double.IsFinite(voltage.Pu)));
            }
            catch (InputException exception)
            {
                refused++;
                Assert.All(exception.Errors, error => Assert.Matches("^master.dss:[1-9][0-9]*$", error.Place));
            }
        });
        Assert.InRange(refused, 1000, 2900);
    }

    [Fact]
    public void ALetterInAnyNumberIsAnErrorOnThatLine() =>
        Assert.All(
            Lines
                .Index()
                .SelectMany(line => PlainNumber().Matches(line.Item).Select(number => (line.Index, line.Item, number))),
            each =>
            {
                string[] damaged = [.. Lines];
                damaged[each.Index] = each.Item.Insert(each.number.Index + each.number.Length, "q");

                var exception = Assert.Throws<InputException>(() => Feeders.ReadWhole(string.Join('\n', damaged)));

                Assert.Contains($"master.dss:{each.Index + 1}", exception.Errors.Select(error => error.Place));
            }
        );

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static string Respell(string line, Random random)
    {
        var text = PlainNumber()
            .Replace(line, number => Pick(random, number.Value, $"{number}e0", $"({number} 2 * 2 /)"));
        text = Bracketed()
            .Replace(text, array =>
                Pick(
                    random,
                    array.Value,
                    $"\"{array.Groups[1]}\"",
                    $"( {string.Join(", ", array.Groups[1].Value.Split(' '))} )"
                )
            );
        text = Name()
            .Replace(text, name =>
                (line is ['N', ..] ? Pick(random, " ", "\t", " , ", "\n~ ", " ! café\nMore ") : " ")
                + name.Groups[1].Value[..(name.Groups[1].Length > 9 ? ^random.Next(2) : ^0)]
                + Pick(random, "=", " = ")
            );
        text = string.Concat(text.Select(c => random.Next(2) == 0 ? char.ToUpperInvariant(c) : c));
        return Pick(random, "", "  ", "\n", "// New Load.x\n", "/*\nClear\n*/\n", "Solve\n") + text;
    }

    private static InputFile Save(string path, string[] lines, Random random)
    {
        var encoding = Pick(random, Encodings);
        var text = string.Join('\n', lines).ReplaceLineEndings(Pick(random, "\n", "\r\n", "\r"));
        return new InputFile(path, (byte[])[.. encoding.GetPreamble(), .. encoding.GetBytes(text)]);
    }

    private static string Damage(string text, Random random)
    {
        for (var cuts = random.Next(1, 3); cuts > 0; cuts--)
        {
            var values = AnyValue().Matches(text);
            var value = values[random.Next(values.Count)];
            var start = random.Next(text.Length);
            var (from, count) = random.Next(2) == 0 ? (value.Index, value.Length) : (start, Pick(random, 0, 1, 30));
            text = text.Remove(from, Math.Min(count, text.Length - from)).Insert(from, Pick(random, Junk));
        }

        return text;
    }

    private static string Describe(Feeder feeder) =>
        JsonSerializer.Serialize(
            new
            {
                feeder.Warnings,
                Lines = feeder.Lines.Select(line => new
                {
                    line.Name,
                    line.Kind,
                    line.LengthFt,
                    line.OpenEnds,
                    line.DeviceEnds,
                }),
                Loads = feeder.Loads.Select(load => new
                {
                    load.Name,
                    load.Kw,
                    load.Kvar,
                    load.MinPu,
                    load.Shape?.Multipliers,
                }),
                Voltages = PowerFlow
                    .Solve(feeder)
                    .Voltages.Select(each => new
                    {
                        each.Bus,
                        each.Phase,
                        each.Pu,
                        each.AngleDeg,
                    }),
            }
        );

    [GeneratedRegex(@"(?<==)-?[0-9.]+(?= |$)")]
    private static partial Regex PlainNumber();

    [GeneratedRegex(@"\[([^\]]*)\]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@" ([a-z0-9%]+)=")]
    private static partial Regex Name();

    [GeneratedRegex(@"(?<=[=\[ ])[a-z0-9.]+(?=[\] \n])")]
    private static partial Regex AnyValue();
}
