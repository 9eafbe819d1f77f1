using System.Buffers.Binary;
using Stormline.Inputs;
using Stormline.Pipeline.Submissions;
using Stormline.TestHost;
using Stormline.TestHost.Support;

namespace Stormline.Pipeline.Tests.Submissions;

public sealed class SubmissionTests
{
    private const string Trial = """{ "kind": "trial", "extra": "data/extra.txt" }""";

    [Fact]
    public void FilesOutsideTheRequestsFolderTravelInTheBundle()
    {
        using var disk = new Scratch();
        var absolute = disk.Write("elsewhere/far.txt", "2").Replace('\\', '/');
        disk.Write("data/near.txt", "1");
        disk.Write("studies/base/study.json", """{ "kind": "trial", "id": "base", "extra": "../../data/near.txt" }""");
        disk.Write("studies/own.txt", "3");
        var path = disk.Write(
            "studies/sweep.json",
            $$"""
            { "kind": "sweep", "study": "base/study.json",
              "list": [{}, { "extra": "{{absolute}}" }, { "extra": "own.txt" }] }
            """
        );

        var local = Submission.FromDisk(path, TestTool.Kinds).Bundle;
        var sent = StudyBundle.FromZip(local.ToZip());

        var sweep = Submission.FromBundle(sent, TestTool.Kinds).Sweep!;
        Assert.Equal(
            ["1", "2", "3"],
            Enumerable
                .Range(1, 3)
                .Select(member => sweep.MemberFiles.Open((string)sweep.MemberRequest(member)["extra"]!, "").ReadText())
        );
        Assert.Equal(local.ContentHash(), sent.ContentHash());
    }

    [Fact]
    public void ASweepMayVaryAFileThatIsItselfNamedStudyJson()
    {
        using var disk = new Scratch();
        disk.Write("study.json", """{ "kind": "trial" }""");
        var local = Submission.FromDisk(
            disk.Write("sweep.json", """{ "kind": "sweep", "study": "study.json", "vary": { "rounds": [1, 2] } }"""),
            TestTool.Kinds
        );

        Assert.Equal(2, Submission.FromBundle(StudyBundle.FromZip(local.Bundle.ToZip()), TestTool.Kinds).Sweep!.Count);
    }

    [Fact]
    public void AnEmptyIdIsRefusedSinceNoCommandCouldNameItsStudy()
    {
        var refusal = Assert.Throws<InputException>(() => Check("""{ "kind": "trial", "id": "" }"""));

        Assert.Equal("$.id", Assert.Single(refusal.Errors).Place);
    }

    [Fact]
    public void ABlankNameIsNoNameSoThatTheReportKeepsItsTitle() =>
        Assert.Null(Check("""{ "kind": "trial", "name": " " }""").Request.Name);

    [Fact]
    public void ContentIsTheRequestAndTheUnpackedFiles()
    {
        var hash = Hash(("study.json", """{"kind":"trial","rounds":2}"""), ("a.txt", "1"), ("b.txt", "2"));

        Assert.Equal(
            hash,
            Hash(("b.txt", "2"), ("./a.txt", "1"), ("study.json", """{ "rounds": 2.0, /* same */ "kind": "trial" }"""))
        );
        Assert.Equal(
            hash,
            Hash(
                ("x/", ""),
                ("x/study.json", """{"kind":"trial","rounds":2}"""),
                ("x/a.txt", "1"),
                ("x/b.txt", "2"),
                ("__MACOSX/x/._a.txt", "")
            )
        );
        Assert.NotEqual(hash, Hash(("study.json", """{"kind":"trial","rounds":20}"""), ("a.txt", "1"), ("b.txt", "2")));
        Assert.NotEqual(hash, Hash(("study.json", """{"kind":"trial","rounds":2}"""), ("a.txt", "2"), ("b.txt", "1")));
    }

    [Theory]
    [InlineData("../extra.txt")]
    [InlineData("data/../../extra.txt")]
    [InlineData("..\\extra.txt")]
    [InlineData("/tmp/extra.txt")]
    [InlineData("C:\\extra.txt")]
    public void AZipEntryMayNotLeaveTheUpload(string name) =>
        Assert.Contains("leaves the upload", Refusal(Zips.Of(("study.json", Trial), (name, "1"))));

    [Fact]
    public void APathInAnUploadedRequestNeverReachesTheDisk()
    {
        using var disk = new Scratch();
        var path = disk.Write("extra.txt", "1").Replace('\\', '/');
        var relative = Path.GetRelativePath(Environment.CurrentDirectory, path).Replace('\\', '/');

        Assert.Contains(
            "leaves the upload",
            Refusal(Zips.Of(("study.json", $$"""{ "kind": "trial", "extra": "{{path}}" }""")))
        );
        Assert.Contains(
            "leaves the upload",
            Refusal(Zips.Of(("study.json", $$"""{ "kind": "trial", "extra": "{{relative}}" }""")))
        );
        Assert.Contains(
            "leaves the upload",
            Refusal(Zips.Of(("study.json", $$"""{ "kind": "sweep", "study": "{{path}}", "list": [{}] }""")))
        );
    }

    [Fact]
    public void AZipIsRefusedByTheSizeThatItDeclaresAndByALieAboutIt()
    {
        Assert.Contains("may unpack to 256 MB", Refusal(Declaring(Limits.UnpackedBytes + 1)));
        Assert.Contains("cannot be read", Refusal(Declaring(10)));

        static byte[] Declaring(int size)
        {
            var zip = Zips.Of(("study.json", new string(' ', 100_000)));
            BinaryPrimitives.WriteInt32LittleEndian(
                zip.AsSpan(zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24),
                size
            );
            return zip;
        }
    }

    [Fact]
    public void OtherFaultsOfAnUploadAreNamed()
    {
        Assert.Contains(
            "may hold 10000 files",
            Refusal(Zips.Of(Enumerable.Range(0, Limits.Files + 1).Select(file => ($"{file}", ""))))
        );
        Assert.Contains("no study.json", Refusal(Zips.Of(("other.json", Trial))));
        Assert.Contains("twice", Refusal(Zips.Of(("study.json", Trial), ("./study.json", Trial))));
        Assert.Contains("cannot be read", Refusal(Zips.Of(("study.json", Trial))[..40]));
        Assert.Contains(
            "may have 8 MB",
            Refusal(Zips.Of(("study.json", Trial + new string(' ', Limits.RequestBytes))))
        );
        Assert.Contains("depth", Refusal(Zips.Of(("study.json", $$"""{ "name": {{new string('[', 10_000)}} }"""))));
    }

    [Theory]
    [InlineData(""" "vary": { "rounds": [1, 0] } """, "(member 2: {\"rounds\":0})")]
    [InlineData(""" "vary": { "ronds": [1, 2] } """, "Did you mean 'rounds'?")]
    [InlineData(""" "vary": { "rounds": [] } """, "at least one value")]
    [InlineData(""" "vary": { "kind": ["design"] } """, "cannot be varied")]
    [InlineData(""" "vary": { "a..b": [1] } """, "Expected a field's path")]
    [InlineData(""" "vary": { "rounds[2]": [1] } """, "no 'rounds[2]' to vary")]
    [InlineData(""" "vary": { "rounds": [1] }, "list": [{ "rounds": 2 }] """, "also in 'vary'")]
    [InlineData(""" "name": "nothing varies" """, "Give 'vary' or 'list'")]
    [InlineData(""" "list": [{}], "startAt": "2027-01-31T22:00" """, "with its offset")]
    [InlineData(""" "list": [{}], "startAt": "2027-01-31T22:00Z", "nightly": true """, "not both")]
    public void ASweepIsCheckedWithAllItsMembers(string fields, string expected) =>
        Assert.Contains(
            expected,
            Refusal(Zips.Of(("study.json", $$"""{ "kind": "sweep", "study": { "kind": "trial" }, {{fields}} }""")))
        );

    [Fact]
    public void ASweepOfBillionsIsRefusedWithoutBeingExpanded()
    {
        var vary = string.Join(",", Enumerable.Range(0, 40).Select(field => $"\"f{field}\": [1, 2]"));

        Assert.Contains(
            "may have 2,000",
            Refusal(
                Zips.Of(("study.json", $$"""{ "kind": "sweep", "study": { "kind": "trial" }, "vary": { {{vary}} } }"""))
            )
        );
    }

    [Fact]
    public void ASweepCannotVaryASweep() =>
        Assert.Contains(
            "another sweep",
            Refusal(Zips.Of(("study.json", """{ "kind": "sweep", "study": { "kind": "sweep" }, "list": [{}] }""")))
        );

    private static string Hash(params (string, string)[] files) => StudyBundle.FromZip(Zips.Of(files)).ContentHash();

    private static string Refusal(byte[] zip) =>
        Assert.Throws<InputException>(() => Submission.FromBundle(StudyBundle.FromZip(zip), TestTool.Kinds)).Message;

    private static Submission Check(string request) =>
        Submission.FromBundle(new StudyBundle(InputFile.FromText("study.json", request), []), TestTool.Kinds);
}
