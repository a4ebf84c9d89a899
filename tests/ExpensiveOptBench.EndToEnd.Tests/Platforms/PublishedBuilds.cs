[assembly: AssemblyFixture(typeof(ExpensiveOptBench.EndToEnd.Tests.PublishedBuilds))]

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>
/// Self-contained builds, published one after another from one copy of the sources. Publishing from the checkout would restore
/// into the <c>obj</c> folders that other tests are packing from.
/// </summary>
public sealed class PublishedBuilds : IDisposable
{
    private const string Project = "src/ExpensiveOptBench.Cli";

    private static readonly string[] Folders = ["build", "docs", "examples", "plugins", "problems", "src"];
    private static readonly string[] Generated = ["bin", "obj", "node_modules"];

    private readonly Scratch scratch = new();
    private readonly HashSet<string> published = [];
    private readonly Lock building = new();

    private string Checkout => scratch.PathTo("checkout");

    public void Dispose() => scratch.Dispose();

    /// <summary>The folder that <c>dotnet publish -r</c> gives for a runtime identifier.</summary>
    internal string For(string platform)
    {
        Processes.RequireLinux();
        lock (building)
        {
            if (!published.Contains(platform))
            {
                Dotnet("publish", Project, "-r", platform, "--self-contained", "-o", scratch.PathTo(platform));
                published.Add(platform);
            }
        }

        return scratch.PathTo(platform);
    }

    /// <summary>The output of an ordinary build of the same copy.</summary>
    internal string PlainBuild()
    {
        lock (building)
        {
            Dotnet("build", Project, "-c", "Release");
        }

        return Path.Combine(Checkout, Project, "bin/Release/net10.0");
    }

    private static void Copy(string from, string to, Predicate<string> takesFolder)
    {
        Directory.CreateDirectory(to);
        Array.ForEach(Directory.GetFiles(from), file => File.Copy(file, Path.Combine(to, Path.GetFileName(file))));
        foreach (var name in new DirectoryInfo(from).GetDirectories().Select(one => one.Name).Where(name => takesFolder(name)))
        {
            Copy(Path.Combine(from, name), Path.Combine(to, name), below => !Generated.Contains(below));
        }
    }

    private void Dotnet(params string[] arguments)
    {
        if (!Directory.Exists(Checkout))
        {
            Copy(Repository.Root, Checkout, name => Folders.Contains(name));
            Copy(Repository.PathTo("results/reference"), Path.Combine(Checkout, "results/reference"), _ => false);
        }

        Dictionary<string, string> environment = new()
        {
            ["MSBUILDDISABLENODEREUSE"] = "1",
            ["DOTNET_CLI_USE_MSBUILD_SERVER"] = "0",
        };
        new Started("dotnet", arguments, Checkout, environment).Wait(minutes: 20).Expect(0);
    }
}
