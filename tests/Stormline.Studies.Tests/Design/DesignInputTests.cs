using Stormline.Inputs;
using Stormline.Testing;

namespace Stormline.Studies.Tests.Design;

public class DesignInputTests
{
    [Theory]
    [InlineData("""{ "feeder": "nowhere.dss" }""", "$.feeder", "nowhere.dss")]
    [InlineData("""{ "scenarios": { "file": "gone.csv" } }""", "$.scenarios.file", "gone.csv")]
    [InlineData(
        """{ "candidates": { "generatorBuses": ["b6", "b66"] } }""",
        "$.candidates.generatorBuses[1]",
        "Unknown bus 'b66'. Did you mean 'b6'?"
    )]
    [InlineData(
        """{ "candidates": { "switches": [{ "line": "l1", "at": "b7" }] } }""",
        "$.candidates.switches[0].at",
        "no end at 'b7'"
    )]
    [InlineData("""{ "candidates": { "switches": [{ "line": "l1" }] } }""", "$.candidates.switches[0].at", "required")]
    [InlineData("""{ "candidates": { "poleTypes": ["class1"] } }""", "$.candidates.poleTypes[0]", "Unknown pole type")]
    [InlineData("""{ "stormsPerYeer": 1 }""", "$.stormsPerYeer", "Did you mean 'stormsPerYear'?")]
    [InlineData("""{ "costs": { "switch": -1 } }""", "$.costs.switch", "negative")]
    [InlineData("""{ "risk": { "alpha": 1 } }""", "$.risk.alpha", "below 1")]
    [InlineData("""{ "solve": { "method": "benders" } }""", "$.solve.method", "dual-decomposition")]
    [InlineData("""{ "solve": { "gap": "small" } }""", "$.solve.gap", "a number")]
    [InlineData("""{ "solve": { "method": "evaluate" } }""", "$.plan", "needs a plan")]
    [InlineData("""{ "underground": ["l99"] }""", "$.underground[0]", "Unknown line")]
    [InlineData(
        """{ "plan": { "hardening": [{ "line": "tie", "poleType": "class2" }] } }""",
        "$.plan.hardening[0].line",
        "no poles"
    )]
    [InlineData(
        """{ "plan": { "generators": [{ "bus": "b6" }, { "bus": "B6" }] } }""",
        "$.plan.generators[1]",
        "same place"
    )]
    [InlineData("""{ "validation": { "replications": 5 } }""", "$.validation.replications", "damage file")]
    public void AFaultIsRefusedWithItsPlace(string overrides, string place, string words)
    {
        var error = Assert.Single(Errors(SmallDesign(), overrides));

        Assert.Equal(place, error.Place);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void FaultsInFieldsAndInFilesComeTogether()
    {
        var files = SmallDesign("damage.csv", "4,0.1,", "4,0.3,");

        var errors = Errors(
            files,
            """{ "budjet": 1, "costs": { "poleGuy": -1 }, "candidates": { "generatorBuses": ["x"] } }"""
        );

        Assert.Equal(4, errors.Count);
        Assert.Contains(errors, error =>
            error.Place.StartsWith("damage.csv", StringComparison.Ordinal)
            && error.Message.Contains("1.2", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void AClosedLoopIsOpenedWithAWarning()
    {
        var result = DesignRuns.Run(
            SmallDesign("feeder.dss", "Open Line.tie term=2", ""),
            """{ "plan": {}, "solve": { "method": "evaluate" } }"""
        );

        Assert.Contains(result.Warnings, warning =>
            warning.StartsWith("feeder.dss:11: Line.l7 closes a loop", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void TheMeshedPublicFeederIsRefusedWithALoop()
    {
        var files = new DiskFiles(TestPaths.Shared("studies/ieee123"));

        var failure = Assert.Throws<InputException>(() =>
            DesignRuns.Load(files, """{ "feeder": "../../data/feeders/ieee342/Master.dss" }""", "design.json")
        );

        Assert.Contains(failure.Errors, error => error.Message.Contains("closes a loop", StringComparison.Ordinal));
    }

    [Fact]
    public void NamesMatchInAnyCaseAndComeBackAsTheFeederSpellsThem()
    {
        var result = DesignRuns.Run(
            SmallDesign(),
            """
            { "solve": { "METHOD": "Evaluate" },
              "plan": { "switches": [{ "line": "L5", "at": "B5" }], "generators": [{ "bus": "B6" }] } }
            """
        );

        Assert.Equal(
            ("l5", "b5", "b6"),
            (result.Plan.Switches[0].Line, result.Plan.Switches[0].At, result.Plan.Generators[0].Bus)
        );
    }

    internal static UploadedFiles SmallDesign(string? file = null, string text = "", string replacement = "") =>
        new([
            .. Directory
                .GetFiles(TestPaths.Case("small-design"))
                .Select(path =>
                    InputFile.FromText(
                        Path.GetFileName(path),
                        Path.GetFileName(path) == file
                            ? File.ReadAllText(path).Replace(text, replacement, StringComparison.Ordinal)
                            : File.ReadAllText(path)
                    )
                ),
        ]);

    private static IReadOnlyList<InputError> Errors(InputFiles files, string overrides) =>
        Assert.Throws<InputException>(() => DesignRuns.Load(files, overrides)).Errors;
}
