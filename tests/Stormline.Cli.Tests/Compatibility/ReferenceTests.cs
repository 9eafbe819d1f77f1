using System.Xml.Linq;
using Stormline.Testing;

namespace Stormline.Cli.Tests.Compatibility;

/// <summary>The layers of <c>docs/architecture.md</c>, checked on the project files.</summary>
public sealed class ReferenceTests
{
    private static readonly string[] Libraries =
    [
        "Inputs",
        "Grid",
        "Uncertainty",
        "Optimization",
        "Studies",
        "Reports",
    ];

    private static readonly string[] Layers = [.. Libraries, "Pipeline", "Api"];
    private static readonly string[] Projects = [.. Layers, "Functions", "Cli"];
    private static readonly string Source = Path.Combine(TestPaths.Repository, "src");

    [Fact]
    public void EveryProjectHasItsPlace() =>
        Assert.Equal(Projects.Order(), Directory.GetDirectories(Source).Select(path => path.Split('.')[^1]).Order());

    [Fact]
    public void ReferencesPointUpTheListAndNeverToAHost() =>
        Assert.All(Projects, project =>
            Assert.Empty(ProjectsOf(project).Except(Layers.TakeWhile(layer => layer != project)))
        );

    [Fact]
    public void OptimizationKnowsNothingOfPowerSystems() => Assert.Empty(ProjectsOf("Optimization"));

    [Fact]
    public void TheLibrariesKnowNothingOfAzureOrOfHosting() =>
        Assert.All(
            Libraries.SelectMany(library => Includes(library, "PackageReference", "FrameworkReference")),
            package => Assert.DoesNotMatch("Azure|DurableTask|AspNetCore", package)
        );

    // A project can use a package that another brings in, so this looks at what was compiled too.
    [Fact]
    public void OptimizationAloneTouchesOrTools()
    {
        const string OrTools = "Google.OrTools";
        var naming = Projects.Where(project => Includes(project, "PackageReference").Contains(OrTools));
        var calling = Layers
            .Select(layer => $"Stormline.{layer}")
            .Append("stormline")
            .Where(assembly =>
                AppDomain.CurrentDomain.Load(assembly).GetReferencedAssemblies().Any(used => used.Name == OrTools)
            );

        Assert.Equal(["Optimization"], naming);
        Assert.Equal(["Stormline.Optimization"], calling);
    }

    private static IEnumerable<string> ProjectsOf(string project) =>
        Includes(project, "ProjectReference").Select(path => path.Split('.')[^2]);

    private static IEnumerable<string> Includes(string project, params string[] items) =>
        XDocument
            .Load(Path.Combine(Source, $"Stormline.{project}", $"Stormline.{project}.csproj"))
            .Descendants()
            .Where(item => items.Contains(item.Name.LocalName))
            .Attributes("Include")
            .Select(include => include.Value);
}
