[assembly: AssemblyFixture(typeof(ExpensiveOptBench.EndToEnd.Tests.Installation))]

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>
/// The packages, packed from what has been built, and the tool installed from them outside the checkout. Projects below it
/// restore without a network, into a cache of their own, so that they never meet an older package of the same version.
/// </summary>
public sealed class Installation : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Dictionary<string, string> environment;
    private readonly Lazy<Finished> installed;

    public Installation()
    {
        environment = new()
        {
            ["PATH"] = scratch.PathTo("tool") + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH"),
            ["MSBUILDDISABLENODEREUSE"] = "1",
            ["DOTNET_CLI_USE_MSBUILD_SERVER"] = "0",
        };

        // The fixture is created whichever tests are run.
        installed = new(Install);
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>An empty folder below the installation's NuGet settings.</summary>
    internal string NewFolder() => Directory.CreateDirectory(scratch.PathTo($"user/{Guid.NewGuid():N}")).FullName;

    /// <summary>Runs shell commands with the tool on the path, up to the first that fails.</summary>
    internal Finished Shell(string folder, string commands)
    {
        var shell = Prerequisite.Program("sh");
        _ = installed.Value;
        return new Started(shell, ["-ec", commands], folder, environment).Wait();
    }

    private Finished Install()
    {
        // Nothing is built or restored, and nothing written to bin/, from which other tests are running.
        var packages = scratch.PathTo("packages");
        Dotnet(
            Repository.Root, "pack", "src", "--no-build", "-c", Eob.Configuration,
            $"-p:PackageOutputPath={packages}", $"-p:PublishDir={scratch.PathTo("publish")}/",
            $"-p:NuspecOutputPath={scratch.PathTo("nuspec")}/");
        var others = Dotnet(Repository.Root, "nuget", "locals", "global-packages", "--list").Output.Split(": ", 2)[1].Trim();
        scratch.Write("user/nuget.config", $"""
            <configuration>
              <packageSources><clear /><add key="ours" value="{packages}" /><add key="others" value="{others}" /></packageSources>
              <packageSourceMapping>
                <clear />
                <packageSource key="ours"><package pattern="ExpensiveOptBench*" /></packageSource>
                <packageSource key="others"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);
        environment["NUGET_PACKAGES"] = scratch.PathTo("cache");
        return Dotnet(scratch.Folder, "tool", "install", "ExpensiveOptBench", "--tool-path", "tool", "--source", packages);
    }

    private Finished Dotnet(string folder, params string[] arguments) =>
        new Started("dotnet", arguments, folder, environment).Wait().Expect(0);
}
