using System.Xml.Linq;
using ExpensiveOptBench.Runner;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class ArchitectureTests
{
    [Theory]
    [InlineData("src/ExpensiveOptBench.Contracts", "")]
    [InlineData("src/ExpensiveOptBench.Results", "")]
    [InlineData("src/ExpensiveOptBench.Reports", "Results")]
    [InlineData("src/ExpensiveOptBench.Numerics", "Contracts")]
    [InlineData("src/ExpensiveOptBench.Simulation", "Contracts")]
    [InlineData("plugins", "Contracts Numerics Simulation")]
    [InlineData("problems", "Contracts Numerics Simulation")]
    public void Projects_see_only_the_layers_below_them(string folder, string allowed)
    {
        var referenced = Files(folder, "*.csproj")
            .SelectMany(project => XDocument.Load(project).Descendants("ProjectReference"))
            .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value).Split('.')[^1]);
        Assert.Empty(referenced.Except(allowed.Split(' ')));
    }

    [Fact]
    public void The_contract_depends_on_the_framework_alone() =>
        Assert.All(typeof(Contracts.IProblem).Assembly.GetReferencedAssemblies(), reference =>
            Assert.StartsWith("System", reference.Name));

    [Fact]
    public void The_host_neither_references_nor_names_a_built_in()
    {
        var catalogue = new PluginCatalogue(Path.Combine(Eob.Folder, "plugins"));
        var builtIns = catalogue.All(PluginKind.Problem).Concat(catalogue.All(PluginKind.Optimiser)).ToList();
        var literals = Files("src", "*.cs")
            .SelectMany(File.ReadLines)
            .Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal))
            .SelectMany(line => line.Split('"'))
            .Select(part => part.TrimEnd('\\'));

        // These ids are also ordinary words: a JSON key and a subcommand.
        Assert.Empty(literals.Intersect(builtIns.Select(plugin => plugin.Id)).Except(["command", "surrogate"]));
        Assert.All(builtIns, plugin =>
            Assert.False(File.Exists(Path.Combine(Eob.Folder, Path.GetFileName(plugin.Assembly.Path)))));
    }

    private static IEnumerable<string> Files(string folder, string pattern) =>
        Directory
            .EnumerateFiles(Repository.PathTo(folder), pattern, SearchOption.AllDirectories)
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Intersect(["obj", "bin"]).Any());
}
