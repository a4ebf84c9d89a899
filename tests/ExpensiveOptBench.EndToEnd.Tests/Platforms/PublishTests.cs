using System.Runtime.InteropServices;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>The builds for Windows and arm64 are run by other tests. That for macOS can only be looked at.</summary>
[Long]
public sealed class PublishTests(PublishedBuilds builds) : IDisposable
{
    private const string Study =
        """{ "repeats": 1, "budget": 10, "problems": ["branin"], "optimisers": ["random", "recursive"] }""";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // Each launcher begins with the mark of its format: PE, ELF, or Mach-O and its processor.
    [Theory]
    [InlineData("win-x64", "eob.exe", "4D5A")]
    [InlineData("linux-arm64", "eob", "7F454C46")]
    [InlineData("osx-arm64", "eob", "CFFAEDFE0C000001")]
    public void A_published_build_has_a_program_named_eob_every_built_in_and_only_its_own_native_files(
        string platform, string program, string mark)
    {
        var folder = builds.For(platform);

        Assert.StartsWith(mark, Convert.ToHexString(File.ReadAllBytes(Path.Combine(folder, program)), 0, 8));
        Assert.Equal(PortableFiles(Eob.Folder), PortableFiles(folder));
        Assert.Equal([platform], SolverPlatforms(folder));
    }

    [Fact]
    public void A_plain_build_after_publishing_is_for_this_machine_and_skips_a_solver_that_is_missing()
    {
        builds.For("win-x64");
        builds.For("linux-arm64");
        scratch.Write("bench.json", Study);

        var folder = builds.PlainBuild();
        Finished Run(string results) =>
            new Started(Path.Combine(folder, "ExpensiveOptBench.Cli"), ["run", "--out", results], scratch.Folder)
                .Wait().Expect(0);

        Assert.Equal([$"linux-{RuntimeInformation.OSArchitecture}".ToLowerInvariant()], SolverPlatforms(folder));
        Assert.DoesNotContain("skipped", Run("whole").Errors);
        Directory.Delete(SolverFolder(folder), recursive: true);
        Assert.Contains("skipped: recursive on branin: this build lacks the native library", Run("without").Errors);
    }

    private static string SolverFolder(string build) =>
        Path.Combine(build, "plugins/ExpensiveOptBench.Optimisers.Recursive/runtimes");

    private static IEnumerable<string?> SolverPlatforms(string build) =>
        Directory.GetDirectories(SolverFolder(build)).Select(Path.GetFileName);

    private static IEnumerable<string> PortableFiles(string build) =>
        Directory.GetFiles(Path.Combine(build, "plugins"), "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(build, file))
            .Where(file => !file.Contains("/runtimes/", StringComparison.Ordinal))
            .Order();
}
