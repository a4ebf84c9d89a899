using ExpensiveOptBench.Results.Manifests;

namespace ExpensiveOptBench.EndToEnd.Tests;

public sealed class SubmitTests : IDisposable
{
    private const string Awkward = "it's $(touch hacked) 100%a é";

    // Three runs in three shards, so each shard has estimated the anchors of one problem only.
    private const string Study = """
        { "seed": 5, "repeats": 1, "budget": 10, "optimisers": ["random"], "problems": [
          { "use": "branin", "as": "`a`", "instance": 1 }, { "use": "branin", "as": "b", "instance": 2 },
          { "use": "hartmann6", "instance": 3, "options": { "noiseSd": 0.1 } }] }
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact, Long]
    public void A_Slurm_run_equals_a_local_one_and_resumes_when_submitted_again()
    {
        using var slurm = new OneNodeSlurm();
        var study = scratch.Write($"{Awkward}.json", Study);
        Finished Submit(params string[] more) => slurm.Run(
            Eob.Program, scratch.Folder, ["submit", study, "--out", Awkward, "--partition", OneNodeSlurm.Partition, .. more]);

        Submit("--time", "7", "--account", "care", "--sbatch=--hold").Expect(0);
        Assert.Contains("still in the queue", Submit().Expect(0).Errors);
        Assert.Equal(
            ["eob-merge tests 7:00 care", "eob-run tests 7:00 care"],
            slurm.Ask("squeue", "--noheader", "--format=%j %P %l %a").Split('\n', StringSplitOptions.RemoveEmptyEntries).Order());
        slurm.Ask("scancel", "--name=eob-merge");
        slurm.Ask("scancel", "--name=eob-run");
        Eob.Run(scratch, "run", study, "--shard", "1/3", "--out", Path.Combine(Awkward, "shards", "1")).Expect(0);

        var resumed = Submit("--wait").Expect(0);
        var local = Eob.Run(scratch, "run", study, "--out", "local").Expect(0);
        Assert.Contains("Submitted 2 of 3 shards", resumed.Errors);
        Assert.Equal(Tables.Content(scratch.PathTo("local")), Tables.Content(scratch.PathTo(Awkward)));
        Assert.Equal(Anchors("local"), Anchors(Awkward));
        Assert.Equal(local.Output.Split('\n')[..8], resumed.Output.Split('\n')[..8]);
        Assert.True(File.Exists(scratch.PathTo($"{Awkward}/slurm/run-2.log")));
        Assert.False(File.Exists(scratch.PathTo("hacked")));
        Assert.Contains("nothing to submit", Submit().Expect(0).Errors);
        Eob.Run(scratch, "verify", Awkward).Expect(0);
    }

    [Fact]
    public void A_dry_run_prints_both_jobs_and_writes_nothing()
    {
        var printed =
            Eob.Run(scratch, "submit", scratch.Write("s.json", Study), "--dry-run", "--shards", "2", "--workers", "4").Expect(0);
        Assert.Contains("--array=0-1 --cpus-per-task=4", printed.Output);
        Assert.Contains("--dependency=afterany", printed.Output);
        Assert.Equal([scratch.PathTo("s.json")], Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void A_study_with_errors_is_refused_before_any_script_is_made()
    {
        var refused =
            Eob.Run(scratch, "submit", scratch.Write("s.json", Study.Replace("random", "randon")), "--dry-run").Expect(2);
        Assert.Contains("Did you mean \"random\"?", refused.Errors);
        Assert.Empty(refused.Output);
    }

    private List<AnchorsEntry> Anchors(string folder) =>
        [.. Manifest.Read(scratch.PathTo(folder)).Problems.Select(problem => problem.Anchors)];
}
