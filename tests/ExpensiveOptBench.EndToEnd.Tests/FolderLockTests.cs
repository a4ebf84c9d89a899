using System.Text.RegularExpressions;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>One writer to a folder, on a mount whose file locks are off.</summary>
[Long]
public sealed class FolderLockTests : IDisposable
{
    private static readonly Dictionary<string, string> NoLocks = new() { ["DOTNET_SYSTEM_IO_DISABLEFILELOCKING"] = "1" };

    private readonly Scratch scratch = new();

    public FolderLockTests()
    {
        Processes.RequireLinux();
        scratch.Write("bench.json", $$"""
            { "repeats": 1, "budget": 3, "pluginPaths": [{{Eob.Misbehaving}}], "problems": ["gated"], "optimisers": ["random"] }
            """);
    }

    private string Out => scratch.PathTo("out");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_second_writer_is_refused_and_the_first_leaves_nothing_behind()
    {
        var first = StartAtGate();
        var second = Start().Wait();
        scratch.Write("open", "");

        first.Wait().Expect(0);
        Assert.Contains("in use by another process", second.Expect(2).Errors);
        Assert.Empty(Marks());
    }

    [Fact]
    public void After_a_kill_on_the_same_machine_the_folder_is_free_however_fresh_its_claim()
    {
        Kill(StartAtGate());
        using var claim = File.Open(Claim(), FileMode.Open, FileAccess.Write, FileShare.ReadWrite);

        // Were the claim watched, and not known to be dead, it would be found to live.
        RunWhileRenewing(claim).Expect(0);
        Assert.Empty(Marks());
    }

    [Fact]
    public void A_writer_on_another_node_keeps_the_folder_while_it_lives_and_loses_it_once_it_is_silent()
    {
        Kill(StartAtGate());
        Marks().ForEach(mark => File.Move(mark, Regex.Replace(mark, @"(/\.(claim|worker))-\w+", "$1-elsewhere")));
        using (var claim = File.Open(Claim(), FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
        {
            Assert.Contains("in use by another process", RunWhileRenewing(claim).Expect(2).Errors);
        }

        Start().Wait().Expect(0);
        Assert.Equal(["ok"], Tables.Query(Out, "select status from runs"));
        Assert.Empty(Marks());
    }

    [Fact]
    public void A_writer_whose_folder_was_taken_over_stops_and_says_so()
    {
        var first = StartAtGate();
        File.Delete(Claim());
        Assert.Contains("another process took it over", first.Wait().Expect(1).Errors);
    }

    [Fact]
    public void A_dismissed_worker_writes_nothing_more()
    {
        var first = StartAtGate();
        Marks().FindAll(mark => mark.Contains("/.worker-")).ForEach(File.Delete);
        long Journalled() => new DirectoryInfo(Path.Combine(Out, "journal")).GetFiles("*.journal").Sum(file => file.Length);
        var before = Journalled();

        // A worker looks once a second, and a takeover needs a far longer silence.
        Thread.Sleep(TimeSpan.FromSeconds(1.5));
        scratch.Write("open", "");

        Assert.Contains("another process took it over", first.Wait().Expect(1).Errors);
        Assert.Equal(before, Journalled());
    }

    [Fact]
    public void A_folder_that_cannot_be_written_can_be_reported_and_audited()
    {
        scratch.Write("open", "");
        Start().Wait().Expect(0);

        // Root could write it all the same.
        string[] eob = Environment.IsPrivilegedProcess
            ? [Prerequisite.Program("setpriv"), "--bounding-set=-dac_override", "--inh-caps=-dac_override", Eob.Program]
            : [Eob.Program];
        Finished Run(params string[] arguments) => new Started(eob[0], [.. eob[1..], .. arguments], scratch.Folder).Wait();
        new Started("chmod", ["-R", "a-w", Out], ".").Wait().Expect(0);
        try
        {
            Run("report", "out").Expect(0);
            Run("verify", "out").Expect(0);
            Run("run", "--out", "out").Expect(2);
        }
        finally
        {
            new Started("chmod", ["-R", "u+w", Out], ".").Wait();
        }
    }

    private static void Kill(Started started)
    {
        started.Process.Kill();
        started.Wait();
    }

    private Started Start() => new(Eob.Program, ["run", "--out", "out", "--workers", "1"], scratch.Folder, NoLocks);

    private Started StartAtGate()
    {
        var started = Start();
        Processes.Await(() => File.Exists(scratch.PathTo("Simulate.ready")) || started.Process.HasExited, "the first evaluation");
        return started;
    }

    private Finished RunWhileRenewing(FileStream claim)
    {
        scratch.Write("open", "");
        var started = Start();
        for (var count = 0; !started.Process.WaitForExit(20); count++)
        {
            RandomAccess.Write(claim.SafeFileHandle, System.Text.Encoding.UTF8.GetBytes($"{count}"), 0);
        }

        return started.Wait();
    }

    private string Claim() => Assert.Single(Directory.GetFiles(Out, ".claim-*"));

    private List<string> Marks() => [.. Directory.GetFiles(Out, ".*-*", SearchOption.AllDirectories)];
}
