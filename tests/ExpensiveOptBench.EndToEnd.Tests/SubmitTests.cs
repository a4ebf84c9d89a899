using System.Runtime.InteropServices;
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

    [Fact, Long]
    public void Jobs_that_get_no_environment_find_a_dotnet_in_the_home_folder_and_only_simulating_ones_get_resources()
    {
        using var slurm = new OneNodeSlurm();
        var (installed, home) = (RuntimeEnvironment.GetRuntimeDirectory() + "../../..", scratch.PathTo(Awkward));
        slurm.Run("sh", installed, "-c", "mkdir \"$0\" && cp -RL --parents host shared/Microsoft.NETCore.App \"$0\"", home)
            .Expect(0);

        // The simulator notes its job, and the runtime that its worker has loaded.
        scratch.Write("simulator.sh", """
            grep -qF "$DOTNET_ROOT/shared" /proc/$PPID/maps && echo "$SLURM_JOB_NAME $SLURM_CPUS_ON_NODE $DOTNET_ROOT" >> seen
            echo 1
            """);
        scratch.Write("bench.json", """
            { "repeats": 2, "budget": 2, "optimisers": ["random"], "problems": [{ "use": "command", "options": {
              "command": ["sh", "simulator.sh"], "variables": [{ "name": "x", "type": "continuous", "min": 0, "max": 1 }] } }] }
            """);

        // `dotnet test` sets the variable of the architecture, which would win over the plain one.
        var submitted = slurm.Run(
            "env", scratch.Folder, "-u", "DOTNET_ROOT_X64", "-u", "DOTNET_ROOT_ARM64", $"DOTNET_ROOT={home}",
            Eob.Program, "submit", "--out", "out", "--wait", "--partition",
            OneNodeSlurm.Partition, "--sbatch=--export=NONE", "--sbatch=--array=0-99%1", "--sbatch=-c2");

        Assert.Contains("Submitted 2 of 2 shards", submitted.Expect(0).Errors);
        Assert.Equal([$"eob-run 2 {home}", $"eob-playoff 2 {home}"], File.ReadAllLines(scratch.PathTo("seen")).Distinct());
        Assert.Equal(
            ["eob-merge 1 N/A", "eob-playoff 2 N/A", "eob-run 2 0", "eob-run 2 1"],
            slurm.Ask("squeue", "--noheader", "--states=all", "--format=%j %C %K").Trim().Split('\n').Order());
    }

    [Theory, Long]
    [InlineData("--sbatch=--clusters=other")]
    [InlineData("--sbatch=-Mfirst,other")]
    [InlineData("SBATCH_CLUSTERS=other")]
    [InlineData("SLURM_CLUSTERS=first,other")]
    public void Jobs_on_another_cluster_are_queued_once_and_waited_for(string how)
    {
        var slurm = new StandInSlurm(scratch);
        scratch.Write("bench.json", Study);

        var waiting = slurm.Submit(how, "--wait");
        Processes.Await(() => slurm.TimesAsked >= 2 || waiting.Process.HasExited, "two looks at the queue");
        var (again, hadEnded) = (slurm.Submit().Wait(), waiting.Process.HasExited);
        slurm.EndJobsOn("other");

        Assert.Contains("3 of the 3 shards are unfinished", waiting.Wait().Expect(1).Errors);
        Assert.False(hadEnded);
        Assert.Contains("`scancel --clusters=other 100 101` stops it", again.Expect(0).Errors);
        Assert.Equal(2, slurm.Submitted.Length);
        Assert.Contains("--clusters=other --dependency=afterany:100 ", slurm.Submitted[1]);
    }

    [Theory, Long]
    [InlineData("--sbatch=--mem=1G", "--sbatch=--mem=1G", "scancel 100 101")]
    [InlineData("--sbatch=--mem=1G", "SLURM_CLUSTERS=other", "scancel 100 101")]
    [InlineData("--sbatch=-Mfirst,other", "--sbatch=-Mfirst,other", "scancel --clusters=other 100 101")]
    [InlineData("SBATCH_CLUSTERS=other", "SBATCH_CLUSTERS=other", "scancel --clusters=other 100 101")]
    public void The_jobs_of_a_record_that_names_no_cluster_are_found(string before, string now, string hint)
    {
        var slurm = new StandInSlurm(scratch);
        scratch.Write("bench.json", Study);
        slurm.Submit(before).Wait().Expect(0);
        scratch.Write("out/slurm/submission.json", """{ "shards": 3, "jobs": ["100", "101"] }""");

        Assert.Contains($"`{hint}` stops it", slurm.Submit(now).Wait().Expect(0).Errors);
        Assert.Equal(2, slurm.Submitted.Length);
    }

    [Fact, Long]
    public void What_the_environment_asks_for_the_array_does_not_reach_the_merge_job()
    {
        var slurm = new StandInSlurm(scratch);
        scratch.Write("bench.json", Study);
        slurm.Submit("SBATCH_GRES=gpu:1", "SBATCH_ARRAY_INX=0-99%2", "SBATCH_QOS=long").Wait().Expect(0);

        Assert.All(["--array=0-2%2 ", "SBATCH_GRES", "SBATCH_QOS"], word => Assert.Contains(word, slurm.Submitted[0]));
        Assert.Equal(["SBATCH_QOS=long"], slurm.Submitted[1].Split(' ').Where(word => word.Contains("SBATCH_")));
    }

    [Fact]
    public void Options_for_the_array_do_not_reach_the_merge_job()
    {
        string[] resources = ["--gres=gpu:1", "-G2", "--gpus-per-t=1", "--exclusive", "-c8", "--licenses=x", "--mem-per-gpu=1G"];
        string[] common = ["--mem=4G", "--constraint=avx2", "-Acare", "--exclude=n1", "--nodelist=n2"];
        string[] passed = [.. resources.Concat(common).Append("-a0-99%10").Select(option => $"--sbatch={option}")];

        var printed = DryRun(Study, [.. passed, "--sbatch-merge=--partition=short"]);

        var jobs = printed.Output.Split('\n').Where(line => line.StartsWith("# sbatch", StringComparison.Ordinal)).ToList();
        Assert.Equal(2, jobs.Count);
        Assert.Equal(["--array=0-2%10"], jobs.SelectMany(job => job.Split(' ')).Where(word => word.Contains("%10")));
        Assert.Contains(string.Join(' ', resources.Concat(common)) + " ", jobs[0]);
        Assert.DoesNotContain("--partition", jobs[0]);
        Assert.Contains($"--open-mode=append {string.Join(' ', common)} --partition=short --dependency", jobs[1]);
        Assert.Contains("indices given with --array are ignored", printed.Errors);
    }

    [Theory]
    [InlineData(4, 4, "--array=0-2 --cpus-per-task=4")]
    [InlineData(3, 8, "--array=0-1 --cpus-per-task=5")]
    [InlineData(1, 16, "--array=0-0 --cpus-per-task=3")]
    [InlineData(200, 4, "--array=0-99 --cpus-per-task=4")]
    public void No_task_asks_for_more_cores_than_a_shard_has_runs(int repeats, int workers, string expected)
    {
        var study = Study.Replace("\"repeats\": 1", $"\"repeats\": {repeats}");
        Assert.Contains(expected, DryRun(study, $"--workers={workers}").Output);
    }

    [Fact]
    public void A_dry_run_prints_both_jobs_and_writes_nothing()
    {
        var printed =
            Eob.Run(scratch, "submit", scratch.Write("s.json", Study), "--dry-run", "--shards", "2", "--workers", "4").Expect(0);
        Assert.Contains("--array=0-1 --cpus-per-task=4", printed.Output);
        Assert.Contains("--dependency=afterany", printed.Output);
        Assert.Contains("asks for 4 cores, but has runs for only 2", printed.Errors);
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

    private Finished DryRun(string study, params string[] options) =>
        Eob.Run(scratch, ["submit", scratch.Write("s.json", study), "--dry-run", .. options]).Expect(0);

    private List<AnchorsEntry> Anchors(string folder) =>
        [.. Manifest.Read(scratch.PathTo(folder)).Problems.Select(problem => problem.Anchors)];
}
