using System.Text.Json.Nodes;
using ExpensiveOptBench.Results.Manifests;
using ExpensiveOptBench.Workbench.Auditing;

namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class VerifyTests : IClassFixture<VerifyTests.Honest>, IDisposable
{
    private const string Victim = "noisy/random/001";

    private readonly Scratch scratch = new();
    private readonly string folder;
    private readonly string studyFolder;

    public VerifyTests(Honest honest)
    {
        (folder, studyFolder) = (scratch.PathTo("moved"), honest.Scratch.Folder);
        foreach (var file in Files(honest.Scratch.PathTo("out")))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, file.Key))!);
            File.WriteAllBytes(Path.Combine(folder, file.Key), file.Value);
        }
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void An_honest_folder_passes_where_it_was_moved_to_and_is_not_changed()
    {
        var before = Files(folder);
        Assert.Contains("--study-folder", Eob.Run(scratch, "verify", folder).Expect(1).Output);
        var verified = Eob.Run(scratch, "verify", folder, "--study-folder", studyFolder).Expect(0);
        Assert.Contains("8 of 8 runs were made again", verified.Output);
        Assert.DoesNotContain("not checked", verified.Output);
        Assert.Equal(before, Files(folder));
    }

    [Fact]
    public void What_a_sample_or_a_missing_file_leaves_unchecked_is_said()
    {
        DropJournal();
        File.Delete(Path.Combine(folder, "evaluations.parquet"));
        var findings = Audit(sample: 3);
        Assert.Empty(findings.Faults);
        Assert.All(
            ["evaluations.parquet", "journal", "5 of 8 runs"],
            word => Assert.Contains(findings.Unchecked, line => line.Contains(word)));
    }

    [Theory]
    [InlineData("runs", "value", "value * 0.999", "true", "value is")]
    [InlineData("runs", "spent", "spent + 1", "true", "over its budget")]
    [InlineData("runs", "status", "'failed'", "true", "status is")]
    [InlineData("evaluations", "objective", "objective + 1e-9", "index = 7", "row 7: objective is")]
    [InlineData("evaluations", "x", "[x[1], 1.0]", "index = 3", "row 3: x[1] is 1,")]
    [InlineData("evaluations", "replication", "99", "index = 0", "row 0: replication is 99")]
    [InlineData("recommendations", "value", "value - 1", "share = 0.5", "row 4: value is")]
    public void One_altered_value_is_named_by_the_journal_and_by_a_rerun(
        string table, string column, string value, string row, string place)
    {
        Rewrite(table, $"select * replace (if(run_id = '{Victim}' and {row}, {value}, {column}) as {column}) from {table}");
        AssertFault(Audit(sample: 0), $"{table}.parquet: run {Victim}", place);
        DropJournal();
        AssertFault(Audit(), $"{table}.parquet: run {Victim}", place);
    }

    [Theory]
    [InlineData("runs", Victim, "true")]
    [InlineData("evaluations", Victim, "index = 11")]
    [InlineData("recommendations", Victim, "share = 0.3")]
    [InlineData("iterations", "noisy/r-spline/000", "row_number() over (partition by run_id) = 1")]
    public void One_dropped_row_is_named(string table, string run, string row)
    {
        DropJournal();
        Rewrite(table, $"from {table} qualify row_number() over () > 0 and not (run_id = '{run}' and {row}) order by run_id");
        AssertFault(Audit(), $"{table}.parquet", run);
    }

    [Fact]
    public void Tables_that_another_tool_has_saved_unaltered_pass()
    {
        Array.ForEach(["runs", "evaluations", "recommendations", "iterations"], table => Rewrite(table, $"from {table}"));
        Assert.Empty(Audit(sample: 0).Faults);
    }

    [Theory]
    [InlineData("problems/0/anchors/baseline", "anchors.baseline is 7,")]
    [InlineData("problems/1/anchors/best", "anchors.best is 7,")]
    [InlineData("problems/0/budget", "budget is 7,")]
    [InlineData("seed", "seed is 7,")]
    [InlineData("study/seed", "but its study gives 7")]
    public void An_altered_manifest_is_named(string path, string message)
    {
        var (file, keys) = (Path.Combine(folder, Manifest.FileName), path.Split('/'));
        var manifest = JsonNode.Parse(File.ReadAllText(file))!;
        keys[..^1].Aggregate(manifest, (node, key) => (int.TryParse(key, out var n) ? node[n] : node[key])!)[keys[^1]] = 7;
        File.WriteAllText(file, manifest.ToJsonString());
        AssertFault(Audit(), Manifest.FileName, message);
    }

    [Theory]
    [InlineData(true, "after a restart")]
    [InlineData(false, "an earlier release began the folder")]
    public void A_run_that_cannot_be_repeated_is_not_checked_but_its_value_still_is(bool isRestarted, string excuse)
    {
        DropJournal();
        Rewrite("evaluations", $"select * replace (replication + if(run_id = '{Victim}', 1, 0) as replication) from evaluations");
        Rewrite("runs", $"select * replace (if(run_id = '{Victim}' and {isRestarted}, 1, 0) as restarts) from runs");
        (Manifest.Read(folder) with { PortableArithmetic = isRestarted }).Write(folder);

        var honest = Audit();
        Assert.Empty(honest.Faults);
        Assert.Contains(honest.Unchecked, line => line.Contains(Victim) && line.Contains(excuse));

        Array.ForEach(["runs", "recommendations"], table =>
            Rewrite(table, $"select * replace (value - if(run_id = '{Victim}', 0.001, 0) as value) from {table}"));
        AssertFault(Audit(), $"recommendations.parquet: run {Victim}", "value is");
    }

    [Fact]
    public void A_changed_plug_in_or_data_file_is_named_and_not_run()
    {
        const string study = """
            { "repeats": 1, "budget": 3, "pluginPaths": ["mine"], "optimisers": ["memoriser"], "problems": [{ "use": "command",
              "options": { "command": ["sh", "sim.sh"],
                "variables": [{ "name": "a", "type": "continuous", "min": 0, "max": 1 }] } }] }
            """;
        Prerequisite.Program("sh");
        var plugin = Memoriser.CopyTo(scratch.PathTo("mine"));
        scratch.Write("sim.sh", "echo 1");
        Eob.RunStudy(scratch, study).Expect(0);
        scratch.Write("sim.sh", "touch ran; echo 1");
        File.AppendAllText(plugin, " ");
        var output = Eob.Run(scratch, "verify", "out").Expect(1).Output;
        Assert.Contains("files.sim.sh is", output);
        Assert.Contains("optimiser \"memoriser\": hash is", output);
        Assert.False(File.Exists(scratch.PathTo("ran")));
    }

    private static void AssertFault(Findings findings, params string[] words) =>
        Assert.True(findings.Faults.Exists(fault => words.All(fault.Contains)), string.Join('\n', findings.Faults));

    private static Dictionary<string, byte[]> Files(string root) => Directory.GetFiles(root, "*", SearchOption.AllDirectories)
        .ToDictionary(file => Path.GetRelativePath(root, file), File.ReadAllBytes);

    private Findings Audit(int? sample = null)
    {
        using var results = ResultsFolder.Open(folder);
        using var audit = new Audit(results, new(new() { Workers = 1 })
        {
            Sample = sample,
            StudyFolder = studyFolder,
            BuiltInFolder = Path.Combine(Eob.Folder, "plugins"),
        });
        return audit.Run(CancellationToken.None);
    }

    private void DropJournal() => Directory.Delete(Path.Combine(folder, "journal"), recursive: true);

    private void Rewrite(string table, string query)
    {
        Tables.Query(folder, $"copy ({query}) to '{scratch.PathTo("new.parquet")}'");
        File.Move(scratch.PathTo("new.parquet"), Path.Combine(folder, $"{table}.parquet"), overwrite: true);
    }

    /// <summary>A finished study with estimated anchors on one problem, and frozen ones from a file on the other.</summary>
    public sealed class Honest : IDisposable
    {
        public Honest()
        {
            Scratch.Write("anchors.json", """{ "baseline": 30, "best": 0.4 }""");
            Eob.RunStudy(Scratch, """
                { "seed": 1, "repeats": 2, "budget": 40, "optimisers": ["random", "r-spline"], "problems": [
                  { "use": "branin", "as": "noisy", "instance": 4, "options": { "noiseSd": 1 } },
                  { "use": "branin", "anchors": "anchors.json" }] }
                """).Expect(0);
        }

        internal Scratch Scratch { get; } = new();

        public void Dispose() => Scratch.Dispose();
    }
}
