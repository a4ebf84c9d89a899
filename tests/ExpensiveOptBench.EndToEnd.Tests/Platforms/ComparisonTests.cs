using System.Text.Json.Nodes;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>A share of the study behind docs/platforms.md gives the same tables on every platform.</summary>
[Long]
public sealed class ComparisonTests(PublishedBuilds builds, Wine wine, ComparisonTests.OnThisMachine here)
    : IClassFixture<ComparisonTests.OnThisMachine>, IDisposable
{
    // Every fifth run keeps the full budget, so that models are fitted, and reaches every problem and most optimisers.
    private static readonly string[] Run = ["run", "bench.json", "--shard", "1/5", "--out", "out"];

    // The first has a native solver, which is not promised to agree. The others take minutes under emulation.
    private static readonly string[] LeftOut = ["recursive", "gibbon", "mfsko"];

    private readonly Scratch scratch = WithStudy();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_study_enters_every_built_in_optimiser_that_needs_no_program()
    {
        var builtIns = Eob.Run(scratch, "list", "--format", "json").Json.GetProperty("optimisers").EnumerateArray()
            .Select(optimiser => optimiser.GetProperty("id").GetString());

        Assert.Equal(
            builtIns.Except(["entry", "external", "kurobako"]).Order(),
            Study()["optimisers"]!.AsArray().Select(entry => entry!.GetValue<string>()).Order());
    }

    [Fact]
    public void The_tables_are_the_same_without_AVX2()
    {
        Dictionary<string, string> environment = new()
        {
            ["DOTNET_EnableAVX2"] = "0",
            ["GLIBC_TUNABLES"] = "glibc.cpu.hwcaps=-AVX2,-FMA",
        };

        Compare(new Started(Eob.Program, Run, scratch.Folder, environment));
    }

    [Fact]
    public void The_tables_are_the_same_under_Wine_and_pass_an_audit_on_Linux()
    {
        Wine.Require();

        Compare(wine.Start(scratch, [Path.Combine(builds.For("win-x64"), "eob.exe"), .. Run]));

        Assert.Contains("Windows", File.ReadAllText(scratch.PathTo("out/manifest.json")));
        Eob.Run(scratch, "verify", "out").Expect(0);
    }

    [Fact]
    public void The_tables_are_the_same_on_arm64_and_pass_an_audit_here()
    {
        var (qemu, libraries) = (Prerequisite.Program("qemu-aarch64"), Repository.PathTo("artifacts/arm64-root"));
        Prerequisite.Require(Directory.Exists(libraries), "the libraries that .ci/arm64-root unpacks");
        var eob = Path.Combine(builds.For("linux-arm64"), "eob");

        // Pointer authentication, which this processor lacks, and the runtime's remapping of code are slow to emulate.
        string[] emulation = ["-cpu", "neoverse-n1", "-E", "DOTNET_EnableWriteXorExecute=0", "-L", libraries];
        Compare(new Started(qemu, [.. emulation, eob, .. Run, "--in-process"], scratch.Folder));

        Assert.Contains("Arm64", File.ReadAllText(scratch.PathTo("out/manifest.json")));
        Eob.Run(scratch, "verify", "out").Expect(0);
    }

    private static JsonNode Study() => JsonNode.Parse(File.ReadAllText(Repository.PathTo("results/platforms.json")))!;

    private static Scratch WithStudy()
    {
        var (scratch, study) = (new Scratch(), Study());
        study["optimisers"]!.AsArray().RemoveAll(entry => LeftOut.Contains(entry!.GetValue<string>()));
        scratch.Write("bench.json", study.ToJsonString());
        return scratch;
    }

    private void Compare(Started elsewhere)
    {
        // Emulation is some thirty times slower than the processor, and the machine may be busy.
        elsewhere.Wait(minutes: 40).Expect(0);
        Assert.Equal(here.Rows.Value, Tables.Content(scratch.PathTo("out")));
    }

    /// <summary>The rows that the ordinary build gives.</summary>
    public sealed class OnThisMachine
    {
        internal Lazy<List<string>> Rows { get; } = new(() =>
        {
            using var scratch = WithStudy();
            Eob.Run(scratch, Run).Expect(0);
            return Tables.Content(scratch.PathTo("out"));
        });
    }
}
