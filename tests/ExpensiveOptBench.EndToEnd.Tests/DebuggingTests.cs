using System.Text.Json;
using ExpensiveOptBench.Results;

namespace ExpensiveOptBench.EndToEnd.Tests;

/// <summary>Logs, the foreground, and what a terminal does to a study.</summary>
[Long]
public sealed class DebuggingTests : IDisposable
{
    private const string Search = """
        import sys, eob
        def search(run):
            secret = 6 * 7
            print("to output"); print("to errors", file=sys.stderr)
            breakpoint()
            while True: run.evaluate(run.sample())
        eob.serve(search)
        """;

    private const string Mine = """{ "use": "external", "as": "mine", "options": { "command": ["python3", "search.py"] } }""";

    private readonly Scratch scratch = new();

    public DebuggingTests() => Processes.RequireLinux();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Outside_the_foreground_a_breakpoint_fails_and_names_the_way_and_the_log_holds_the_prints()
    {
        scratch.Write("search.py", Search);
        Write(["sh", "-c", "echo step; echo warning >&2; echo 1"], $"{Mine}, \"random\"");

        var run = OnTerminal("", "", "run", "--workers", "1", "--out", "out").Expect(1);

        Assert.Matches(@"(?s)search\.py:5 has no terminal.*--foreground.*Its log is out/logs/p/mine/000\.log", run.Output);
        Assert.Contains("to output\nto errors\n", File.ReadAllText(scratch.PathTo("out/logs/p/mine/000.log")));
        var lines = File.ReadAllLines(scratch.PathTo("out/logs/p/random/000.log"));
        Assert.Equal((2, 2), (lines.Count(line => line == "step"), lines.Count(line => line == "warning")));
    }

    [Fact]
    public void A_plug_ins_prints_and_the_stack_of_its_crash_are_logged_and_survive_a_merge()
    {
        scratch.Write("bench.json", $$"""
            { "repeats": 1, "budget": 8, "pluginPaths": [{{Eob.Misbehaving}}], "problems": ["forrester"], "optimisers": [
              { "use": "faulty", "as": "loud", "options": { "fault": "print" } },
              { "use": "faulty", "as": "deep", "options": { "fault": "overflow" } }] }
            """);

        Eob.Run(scratch, "run", "--workers", "1", "--shard", "0/1", "--out", "shard").Expect(1);
        var merge = Eob.Run(scratch, "merge", "shard", "--out", "out", "--no-playoff").Expect(1);

        Assert.Contains("out/logs/forrester/deep/000.log", merge.Errors);
        Assert.Contains("FaultyOptimiser.Ask", File.ReadAllText(scratch.PathTo("out/logs/forrester/deep/000.log")));
        Assert.True(File.ReadAllLines(scratch.PathTo("out/logs/forrester/loud/000.log")).Length > 1);
    }

    [Fact]
    public void In_the_foreground_pdb_has_a_prompt_and_no_limit_applies()
    {
        scratch.Write("search.py", Search);
        Write(["echo", "1"], $"\"random\", {Mine}", """{ "optimiserSeconds": 0.001 }""");

        var run = OnTerminal("(Pdb) ", "p secret * 101\nc\n", "run", "--foreground", "--optimiser", "mine").Expect(0);

        Assert.Contains("4242", run.Output);
        Assert.Contains("to output", run.Output);
        Assert.False(Path.Exists(scratch.PathTo("results")));
    }

    [Fact]
    public void Quitting_pdb_in_a_resident_simulator_ends_the_run()
    {
        using var study = new ResidentStudy();
        var file = ResidentStudy.Text(study.Model("breakpoint()\nreturn x"), keys: "\"budget\": 4,");

        var run = OnTerminal("(Pdb) ", "q\ny\n", "run", study.Scratch.Write("bench.json", file), "--foreground").Expect(1);

        Assert.Equal(2, run.Output.Split("(Pdb) ").Length);
    }

    [Fact]
    public void A_simulator_can_be_debugged_at_one_point()
    {
        Write(["python3", "-c", "y = 1\ndef f():\n    breakpoint()\n    print(y)\nf()"]);

        var run = OnTerminal(
            "(Pdb) ", "!global y; y = 4321\nc\n", "eval", "p", "--study", "bench.json", "--replications", "1", "--foreground");

        Assert.Matches(@"objective +4321", run.Expect(0).Output);
    }

    [Theory]
    [InlineData("read answer < /dev/tty; echo 1", "--workers=1")]
    [InlineData("timeout 300 stty -echo < /dev/tty; echo 1", "--in-process")]
    public void A_prompt_on_the_terminal_fails_the_evaluation(string script, string how)
    {
        Write(["sh", "-c", script]);

        Assert.Contains("asked for input on the terminal", OnTerminal("", "", "run", how).Expect(1).Output);
    }

    [Fact]
    public void Ctrl_C_in_one_process_ends_the_program_and_stores_no_failure()
    {
        Write(["sh", "-c", "[ -e again ] || { touch again; echo asleep > /dev/tty; exec sleep 300; }; echo 1"]);

        OnTerminal("asleep", "\u0003", "run", "--in-process", "--out", "out").Expect(130);
        Eob.Run(scratch, "run", "--in-process", "--out", "out").Expect(0);

        using var results = ResultsFolder.Open(scratch.PathTo("out"));
        Assert.Equal([null, null], results.Evaluations().Select(row => row.Error));
        Assert.False(Path.Exists(scratch.PathTo("out/logs")));
    }

    [Fact]
    public void Pages_that_forked_helpers_share_count_once()
    {
        const string Forks =
            "import os, time\ndata = b'x' * (100 << 20)\nos.fork(); os.fork(); os.fork(); time.sleep(1); print(1)";
        Write([Entrant.Python, "-c", Forks], limits: """{ "memoryMb": 500 }""");

        Eob.Run(scratch, "run", "--workers", "1").Expect(0);
    }

    private void Write(string[] command, string optimisers = "\"random\"", string limits = "{}") => scratch.Write(
        "bench.json",
        $$"""
        { "repeats": 1, "budget": 2, "limits": {{limits}}, "optimisers": [{{optimisers}}], "problems": [
          { "use": "command", "as": "p", "options": { "command": {{JsonSerializer.Serialize(command)}}, "deterministic": true,
            "variables": [{ "name": "x", "type": "continuous", "min": 0, "max": 1 }] } }] }
        """);

    private Finished OnTerminal(string awaited, string typed, params string[] arguments) =>
        new Started(Entrant.Python, [Entrant.Fixture("terminal.py"), awaited, typed, Eob.Program, .. arguments], scratch.Folder)
            .Wait();
}
