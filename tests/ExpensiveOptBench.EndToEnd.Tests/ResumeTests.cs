namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class ResumeTests : IDisposable
{
    private const int Workers = 2;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_study_killed_at_50_moments_ends_as_an_unbroken_one_and_repeats_only_what_was_in_flight()
    {
        const int Kills = 50;
        Eob.RunStudy(scratch, Study(milliseconds: 3, repeats: 6), "unbroken").Expect(0);
        var needed = Calls();
        var moments = new Random(1);

        for (var kill = 0; kill < Kills; kill++)
        {
            // The moments are spread over the whole study, in search and in assessment alike.
            var started = StartAndAwait(
                calls: Math.Max(Calls() + 1, needed + ((kill + moments.NextDouble()) * needed * 0.9 / Kills)));
            Thread.Sleep(moments.Next(4));
            started.Process.Kill();
            started.Wait();
        }

        Eob.Run(scratch, "run", "--out", "out").Expect(0);
        Assert.Equal(Tables.Content(scratch.PathTo("unbroken")), Tables.Content(scratch.PathTo("out")));
        Assert.InRange(Calls() - (2 * needed), 0, Kills * Workers);
    }

    [Fact]
    public void Ctrl_C_gives_exit_code_130_and_the_unfinished_study_can_be_reported_and_resumed()
    {
        Processes.RequireLinux();

        // The gate keeps the study from ending before the signal arrives.
        scratch.Write("bench.json", Study(milliseconds: 0, repeats: 2).Replace("\"milliseconds\": 0", "\"gate\": 30"));

        // A background job inherits an ignored SIGINT, which a terminal's foreground job does not.
        var started = new Started("env", ["--default-signal=INT", Eob.Program, "run", "--out", "out"], scratch.Folder);
        Processes.Await(() => Calls() >= 30, "30 calls");

        Processes.Signal(started.Process, "INT");

        Assert.Contains("resumes", started.Wait().Expect(130).Errors);
        Assert.Contains("unfinished", Eob.Run(scratch, "report", "out").Expect(0).Output, StringComparison.OrdinalIgnoreCase);
        scratch.Write("open", "");
        Eob.Run(scratch, "run", "--out", "out").Expect(0);
        Assert.Equal(["6"], Tables.Query(scratch.PathTo("out"), "select count(*) from runs where status = 'ok'"));
    }

    [Fact]
    public void Two_processes_cannot_write_one_folder()
    {
        scratch.Write("bench.json", Study(milliseconds: 600_000, repeats: 1));
        var first = StartAndAwait(calls: 1);

        var second = Eob.Run(scratch, "run", "--out", "out");
        first.Process.Kill();
        first.Wait();

        Assert.Contains("in use by another process", second.Expect(2).Errors);
    }

    [Fact]
    public void A_torn_last_record_is_dropped_and_damage_elsewhere_is_named()
    {
        Eob.RunStudy(scratch, Study(milliseconds: 0, repeats: 1)).Expect(0);
        var (expected, calls) = (Tables.Content(scratch.PathTo("out")), Calls());
        var journal = Directory.GetFiles(scratch.PathTo("out/journal"), "run-*")[0];
        var bytes = File.ReadAllBytes(journal);

        File.WriteAllBytes(journal, bytes[..^5]);
        Eob.Run(scratch, "run", "--out", "out").Expect(0);
        Assert.Equal(expected, Tables.Content(scratch.PathTo("out")));
        Assert.Equal(calls, Calls());

        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(journal, bytes);
        Assert.Contains(Path.GetFileName(journal), Eob.Run(scratch, "run", "--out", "out").Expect(2).Errors);
    }

    [Fact]
    public void A_full_disk_loses_nothing_already_written()
    {
        Processes.RequireLinux();
        var study = Study(milliseconds: 0, repeats: 1).Replace("\"use\": \"tally\"", "\"use\": \"tally\", \"budget\": 400");
        Eob.RunStudy(scratch, study, "unbroken").Expect(0);
        var needed = Calls();

        // A limit on file size makes writes fail part-way, as a full disk does, and needs no privileges. The runtime's own
        // double mapping of code counts as a file, so it is switched off.
        var limited = new Started(
            "/bin/sh",
            ["-c", "trap '' XFSZ; ulimit -f 32; exec \"$0\" run --out out --workers 2", Eob.Program],
            scratch.Folder,
            new Dictionary<string, string> { ["DOTNET_EnableWriteXorExecute"] = "0" });

        Assert.Contains("is kept", limited.Wait().Expect(1).Errors);
        Eob.Run(scratch, "run", "--out", "out").Expect(0);
        Assert.Equal(Tables.Content(scratch.PathTo("unbroken")), Tables.Content(scratch.PathTo("out")));
        Assert.InRange(Calls() - (2 * needed), 0, Workers);
    }

    private static string Study(int milliseconds, int repeats) =>
        $$"""
            { "repeats": {{repeats}}, "pluginPaths": [{{Eob.Misbehaving}}],
              "problems": [{ "use": "tally", "options": { "milliseconds": {{milliseconds}} } }], "optimisers": ["random", "tpe", "r-spline"] }
            """;

    private long Calls() => new DirectoryInfo(scratch.Folder).GetFiles("calls-*").Sum(file => file.Length);

    private Started StartAndAwait(double calls)
    {
        var started = Eob.Start(scratch, "run", "--out", "out", "--workers", $"{Workers}");
        Processes.Await(() => Calls() >= calls || started.Process.HasExited, $"{calls} calls");
        return started;
    }
}
