using System.Text.RegularExpressions;
using System.Xml.Linq;
using ArchUnitNET.Domain;
using ArchUnitNET.Domain.Extensions;
using ArchUnitNET.Loader;
using ExpensiveOptBench.Runner;
using ExpensiveOptBench.Runner.Plugins;
using ExpensiveOptBench.Workbench.Auditing;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>The layout that docs/contributing.md draws.</summary>
public sealed class ArchitectureTests
{
    private const string Prefix = "ExpensiveOptBench.";
    private const string Declaration = @"^([a-z]+ )*?(class|record|struct|enum|interface|delegate \S+) (?<name>[A-Z]\w*)";

    private static readonly Lazy<Architecture> Code = new(() =>
        new ArchLoader().LoadAssemblies(typeof(Study).Assembly, typeof(Audit).Assembly).Build());

    /// <summary>Each folder may use only those before it.</summary>
    public static TheoryData<string, string> Orders => new()
    {
        { "Runner", "Binding Confining Plugins Hosting Histories Studies Searching Assessing Workers Scheduling Optimising" },
        { "Workbench", "Probing Serving Conformance Authoring Interop Surrogates Auditing Competitions Cluster" },
    };

    [Theory]
    [MemberData(nameof(Orders))]
    public void All_code_lies_in_the_known_folders(string project, string order) =>
        Assert.Equal(order.Split(' ').Order(), Declared(project).Select(type => type.Folder).Distinct().Order());

    [Theory]
    [MemberData(nameof(Orders))]
    public void Folders_see_each_other_in_one_order(string project, string order)
    {
        // A public type keeps the project's namespace, so it is its file that tells its folder.
        var declared = Declared(project).ToList();
        var folders = declared.ToDictionary(type => type.FullName, type => type.Folder);
        string? FolderOf(IType type) => folders.GetValueOrDefault(type.FullName.Split('+', '`')[0]);
        int PlaceOf(IType type) => Array.IndexOf(order.Split(' '), FolderOf(type));

        var uses = (
            from user in Code.Value.Types
            from used in user.GetTypeDependencies()
            where FolderOf(user) is not null && FolderOf(used) is not null && FolderOf(user) != FolderOf(used)
            select (User: user, Used: used)).Distinct().ToList();

        // Constants and catch clauses leave no such trace. An internal type's namespace must be named, and a public type itself.
        var named =
            from user in order.Split(' ').Index()
            from file in Files($"src/{Prefix}{project}/{user.Item}", "*.cs")
            let code = string.Join('\n', File.ReadLines(file).Where(line => !Regex.IsMatch(line, @"^\s*//")))
            from later in order.Split(' ').Skip(user.Index + 1)
            let names = declared.Where(type => type.IsPublic && type.Folder == later)
                .Select(type => $@"(?<![\w.]){type.Name}\.|catch \({type.Name}\b")
            where Regex.IsMatch(code, string.Join('|', names.Append($@"{project}\.{later}[;.]")))
            select $"{user.Item}/{Path.GetFileName(file)} uses {later}";

        Assert.NotEmpty(uses);
        Assert.Empty(named);
        Assert.Empty(uses.Where(use => PlaceOf(use.Used) > PlaceOf(use.User))
            .Select(use => $"{FolderOf(use.User)}/{use.User.Name} uses {FolderOf(use.Used)}/{use.Used.Name}"));
    }

    [Fact]
    public void Internal_types_take_their_folders_namespace_and_public_ones_their_projects()
    {
        var misplaced =
            from project in Directory.GetDirectories(Repository.PathTo("src"), Prefix + "*").Select(Path.GetFileName)
            from type in Declared(project![Prefix.Length..])
            where type.Namespace != (type.IsPublic ? project : $"{project}.{type.Folder}".TrimEnd('.'))
            select type.FullName;

        Assert.Empty(misplaced);
    }

    [Theory]
    [InlineData("src/ExpensiveOptBench.Contracts", "")]
    [InlineData("src/ExpensiveOptBench.Results", "Contracts")]
    [InlineData("src/ExpensiveOptBench.Reports", "Results")]
    [InlineData("src/ExpensiveOptBench.Numerics", "Contracts")]
    [InlineData("src/ExpensiveOptBench.Simulation", "Contracts")]
    [InlineData("src/ExpensiveOptBench.Runner", "Contracts Numerics Simulation Results")]
    [InlineData("src/ExpensiveOptBench.Workbench", "Runner")]
    [InlineData("src/ExpensiveOptBench.Cli", "Workbench Reports")]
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

    [Theory]
    [InlineData("Results")]
    [InlineData("Reports")]
    public void Stored_results_are_read_with_nothing_of_the_contract_but_its_arithmetic(string project) =>
        Assert.DoesNotContain(Files($"src/{Prefix}{project}", "*.cs"), file =>
            Regex.IsMatch(File.ReadAllText(file), @"\bContracts[.;]"));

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

        // These ids are also ordinary words: a JSON key, a subcommand and the class of a legend's item.
        Assert.Empty(literals.Intersect(builtIns.Select(plugin => plugin.Id)).Except(["command", "surrogate", "entry"]));
        Assert.All(builtIns, plugin =>
            Assert.False(File.Exists(Path.Combine(Eob.Folder, Path.GetFileName(plugin.Assembly.Path)))));
    }

    private static IEnumerable<DeclaredType> Declared(string project) =>
        from file in Files($"src/{Prefix}{project}", "*.cs")
        let text = File.ReadAllText(file)
        let folder = Path.GetRelativePath(Repository.PathTo($"src/{Prefix}{project}"), Path.GetDirectoryName(file)!)
        from type in Regex.Matches(text, Declaration, RegexOptions.Multiline)
        select new DeclaredType(
            Regex.Match(text, "^namespace (.*);", RegexOptions.Multiline).Groups[1].Value,
            type.Groups["name"].Value,
            folder.Replace(Path.DirectorySeparatorChar, '.').Trim('.'),
            type.Value.StartsWith("public", StringComparison.Ordinal));

    private static IEnumerable<string> Files(string folder, string pattern) =>
        Directory
            .EnumerateFiles(Repository.PathTo(folder), pattern, SearchOption.AllDirectories)
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Intersect(["obj", "bin", "node_modules"]).Any());

    private sealed record DeclaredType(string Namespace, string Name, string Folder, bool IsPublic)
    {
        public string FullName => $"{Namespace}.{Name}";
    }
}
