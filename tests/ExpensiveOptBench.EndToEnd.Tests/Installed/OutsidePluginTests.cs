using ExpensiveOptBench.Contracts;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Plug-ins that are built outside the solution, against our packages.</summary>
[Long]
public sealed class OutsidePluginTests(Installation installation)
{
    private static readonly string Version = typeof(IProblem).Assembly.GetName().Version!.ToString(3);

    private readonly string folder = installation.NewFolder();

    [Fact]
    public void Two_plug_ins_that_need_different_versions_of_one_library_run_in_one_study()
    {
        Project("old", "Shared", "1.0.0", "", "public static class Shared { public static double Old() => 10; }");
        Project("new", "Shared", "2.0.0", "", "public static class Shared { public static double New() => 2; }");
        Project("problem", "Shifted", "1.0.0", Package("Contracts") + Package("Simulation") + Reference("old"), """
            using ExpensiveOptBench.Contracts;
            [Problem("shifted", "1.0", "Needs version 1.")]
            public sealed class Shifted : IProblem
            {
                public ProblemInfo Info { get; } = new(new Space([Variable.Continuous("x", 0, 5)]));
                public Outcome Simulate(Point point, Fidelity fidelity, RandomStreams streams) => point[0] + Shared.Old();
            }
            """);
        Project("optimiser", "Once", "1.0.0", Package("Contracts") + Package("Numerics") + Reference("new"), """
            using ExpensiveOptBench.Contracts;
            [Optimiser("once", "1.0", "Needs version 2.")]
            public sealed class Once(OptimiserContext context) : LoopOptimiser(context)
            {
                protected override async Task Search() => await Evaluate(Point.Of(Shared.New()));
            }
            """);
        Study("""{ "repeats": 1, "pluginPaths": ["problem", "optimiser"], "problems": ["shifted"], "optimisers": ["once"] }""");

        installation.Shell(folder, "dotnet build problem; dotnet build optimiser; eob run --out out --workers 1").Expect(0);

        Assert.Equal(["[2]|12"], Tables.Query(Path.Combine(folder, "out"), "select x, objective from evaluations"));
    }

    [Fact]
    public void A_plug_in_built_for_a_newer_contract_is_refused_with_both_versions()
    {
        var sources = Repository.PathTo("src/ExpensiveOptBench.Contracts");
        var contract = $"""<Compile Include="{sources}/**/*.cs" Exclude="{sources}/obj/**" />""";
        Project("contract", "ExpensiveOptBench.Contracts", "99.0.0", contract, "");
        Project("future", "Future", "1.0.0", Reference("contract"), """
            using ExpensiveOptBench.Contracts;
            [Optimiser("future", "1.0", "From a later release.")]
            public sealed class Future(OptimiserContext context) : LoopOptimiser(context)
            {
                protected override async Task Search() => await Evaluate(Space.Start);
            }
            """);
        Study("""{ "pluginPaths": ["future"], "problems": ["branin"], "optimisers": ["future"] }""");

        var errors = installation.Shell(folder, "dotnet build future; eob run").Expect(2).Errors;

        Assert.Contains($"built for contract 99.0.0, which is newer than this eob's {Version}. Update eob", errors);
    }

    private static string Package(string name) =>
        $"""<PackageReference Include="ExpensiveOptBench.{name}" Version="{Version}" />""";

    private static string Reference(string name) => $"""<ProjectReference Include="../{name}/{name}.csproj" />""";

    private void Study(string json) => File.WriteAllText(Path.Combine(folder, "bench.json"), json);

    private void Project(string name, string assembly, string version, string items, string code)
    {
        var home = Directory.CreateDirectory(Path.Combine(folder, name)).FullName;
        File.WriteAllText(Path.Combine(home, "Code.cs"), code);
        File.WriteAllText(Path.Combine(home, $"{name}.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <AssemblyName>{assembly}</AssemblyName>
                <Version>{version}</Version>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <EnableDynamicLoading>true</EnableDynamicLoading>
                <RunAnalyzers>false</RunAnalyzers>
              </PropertyGroup>
              <ItemGroup>{items}</ItemGroup>
            </Project>
            """);
    }
}
